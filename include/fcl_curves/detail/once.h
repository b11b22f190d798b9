#pragma once

#include <atomic>
#include <mutex>

namespace fcl_curves::detail {

/// Runs an action at first use, from whichever thread gets there first. Unlike std::call_once it
/// makes no system call when there is no contention. An action that throws is tried again.
class Once {
 public:
  template <typename Action>
  void run(Action&& action) const {
    if (done_.load(std::memory_order_acquire)) return;
    const std::lock_guard<std::mutex> lock(mutex_);
    if (done_.load(std::memory_order_relaxed)) return;
    action();
    done_.store(true, std::memory_order_release);
  }

 private:
  mutable std::atomic<bool> done_{false};
  mutable std::mutex mutex_;
};

}  // namespace fcl_curves::detail
