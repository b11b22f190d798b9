#include "python/long_work.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

#include "search/interruption.h"

namespace fcl_curves::python {
namespace {

using Clock = std::chrono::steady_clock;

// Taking the GIL may mean waiting 5 ms for another thread, so it is not done often.
constexpr std::chrono::milliseconds kSignalPeriod{50};

// Unwinds a helper thread's search.
struct Stopped {};

// Python ends a daemon thread that asks for the GIL during shutdown by unwinding it, and our
// destructors would then run without the GIL. Such a thread sleeps until the process is gone.
void retakeGil(PyThreadState* state) {
  try {
    PyEval_RestoreThread(state);
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

void runSignalHandlers(PyThreadState* state) {
  retakeGil(state);
  std::exception_ptr raised;
  if (PyErr_CheckSignals() != 0) raised = std::make_exception_ptr(py::error_already_set());
  PyEval_SaveThread();
  if (raised) std::rethrow_exception(raised);
}

// What the library's callback does on this thread, while an instance lives.
class Watch {
 public:
  // On a thread of Python's, which has given up the GIL.
  explicit Watch(PyThreadState* state) : state_(state) {}
  // On a helper thread, which stops when the flag is set.
  explicit Watch(const std::atomic<bool>* stop) : stop_(stop) {}
  ~Watch() { current() = outer_; }
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;

  static Watch*& current() {
    thread_local Watch* watch = nullptr;
    return watch;
  }

  void check() {
    if (stop_ != nullptr) {
      if (stop_->load(std::memory_order_relaxed)) throw Stopped();
      return;
    }
    // Most queries are over before the clock is read.
    if (++calls_ % 8 != 0) return;
    const Clock::time_point now = Clock::now();
    if (calls_ == 8) last_ = now;
    if (now - last_ < kSignalPeriod) return;
    last_ = now;
    checkSignals();
  }

  void checkSignals() const { runSignalHandlers(state_); }

 private:
  PyThreadState* state_ = nullptr;
  const std::atomic<bool>* stop_ = nullptr;
  Watch* outer_ = std::exchange(current(), this);
  std::size_t calls_ = 0;
  Clock::time_point last_;
};

// The cores that this process may use.
unsigned usableCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return std::max(std::thread::hardware_concurrency(), 1U);
}

// Hands out indices in chunks, and keeps the first failure.
class SharedLoop {
 public:
  SharedLoop(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& work)
      : work_(work), chunk_(std::clamp<std::size_t>(count / 16 / threads, 1, 16)), end_(count) {}

  void takePart() {
    for (std::size_t i = next_.fetch_add(chunk_); i < end_; i = next_.fetch_add(chunk_)) {
      for (const std::size_t last = i + chunk_; i < last && i < end_; ++i) attempt(i);
    }
  }

  void throwIfRefused() const {
    if (!refusal_) return;
    throw std::invalid_argument("candidate " + std::to_string(end_) + ": " + *refusal_);
  }

 private:
  void attempt(std::size_t i) {
    try {
      Watch::current()->check();
      work_(i);
    } catch (const std::logic_error& error) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (i >= end_) return;
      end_ = i;
      refusal_ = error.what();
    }
  }

  const std::function<void(std::size_t)>& work_;
  std::size_t chunk_;
  std::atomic<std::size_t> next_{0};
  std::atomic<std::size_t> end_;  // The count, or else the first index that was refused.
  std::mutex mutex_;
  std::optional<std::string> refusal_;
};

}  // namespace

void watchForSignals() {
  detail::setInterruptionCheck([] {
    if (Watch* const watch = Watch::current()) watch->check();
  });
}

void runInterruptibly(const std::function<void()>& work) {
  std::exception_ptr failure;
  PyThreadState* const state = PyEval_SaveThread();
  try {
    Watch watch(state);
    work();
  } catch (...) {
    failure = std::current_exception();
  }
  retakeGil(state);
  if (failure) std::rethrow_exception(failure);
}

void forEachInParallel(std::size_t count, unsigned max_threads,
                       const std::function<void(std::size_t)>& work) {
  const unsigned cores = usableCores();
  const std::size_t threads =
      std::clamp<std::size_t>(count, 1, max_threads > 0 ? std::min(max_threads, cores) : cores);
  SharedLoop loop(count, threads, work);
  runInterruptibly([&] {
    std::atomic<bool> stop{false};
    std::vector<std::future<void>> helpers;  // Their destructors wait for them.
    try {
      while (helpers.size() + 1 < threads) {
        helpers.push_back(std::async(std::launch::async, [&] {
          Watch watch(&stop);
          loop.takePart();
        }));
      }
      loop.takePart();
      for (std::future<void>& helper : helpers) {
        while (helper.wait_for(kSignalPeriod) != std::future_status::ready) {
          Watch::current()->checkSignals();
        }
        helper.get();
      }
    } catch (...) {
      stop = true;
      throw;
    }
  });
  loop.throwIfRefused();
}

}  // namespace fcl_curves::python
