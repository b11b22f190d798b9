#include "cli/progress.h"

#include <unistd.h>

#include <chrono>
#include <iostream>

namespace fcl_curves::cli {

Progress::Progress() {
  if (isatty(STDERR_FILENO) != 0) thread_ = std::thread([this] { run(); });
}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    done_ = true;
  }
  wake_.notify_one();
  if (thread_.joinable()) thread_.join();
}

void Progress::show(std::string step) {
  const std::lock_guard lock(mutex_);
  step_ = std::move(step);
}

void Progress::run() {
  using namespace std::chrono;
  constexpr const char* kEraseLine = "\r\x1B[K";
  const auto start = steady_clock::now();
  bool shown = false;
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, milliseconds(500), [this] { return done_; })) {
    const auto elapsed = duration_cast<seconds>(steady_clock::now() - start).count();
    std::cerr << kEraseLine << step_ << " (" << elapsed << " s)" << std::flush;
    shown = true;
  }
  if (shown) std::cerr << kEraseLine << std::flush;
}

}  // namespace fcl_curves::cli
