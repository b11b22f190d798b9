#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <thread>

namespace fcl_curves::cli {

/// While it lives, and if standard error is a terminal, one line there says what the program is
/// doing and for how long it has run. Work that ends within half a second shows nothing.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(std::string step);
  /// Such as "reading trajectory 2 of 5", for the index 1.
  void show(const std::string& step, std::size_t index, std::size_t count) {
    show(step + " " + std::to_string(index + 1) + " of " + std::to_string(count));
  }

 private:
  void run();

  std::mutex mutex_;
  std::condition_variable wake_;
  std::string step_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace fcl_curves::cli
