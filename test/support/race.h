#pragma once

#include <atomic>
#include <thread>
#include <vector>

namespace fcl_curves::test {

inline constexpr int kThreads = 8;

/// Calls `work(i)` on each of kThreads threads, which start together, and waits for them.
template <typename Work>
void race(Work work) {
  std::atomic<int> ready{0};
  std::vector<std::thread> threads;
  threads.reserve(kThreads);
  for (int i = 0; i < kThreads; ++i) {
    threads.emplace_back([&, i] {
      for (++ready; ready < kThreads;) std::this_thread::yield();
      work(i);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

}  // namespace fcl_curves::test
