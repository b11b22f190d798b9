#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace fcl_curves::detail {

/// Hands out default-initialised objects that never move and live as long as the arena. The first
/// kInline need no allocation; the rest come in growing blocks.
template <typename T, std::size_t kInline>
class Arena {
 public:
  Arena() {}  // NOLINT(modernize-use-equals-default): a defaulted one may zero the storage.
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  /// Returns `count` neighbours, for a count of at most kInline.
  T* take(std::size_t count = 1) {
    if (count > left_) grow();
    left_ -= count;
    next_ += count;
    return new (next_ - count) T[count];
  }

 private:
  static_assert(std::is_trivially_destructible_v<T>);
  struct alignas(T) Slot {
    std::byte bytes[sizeof(T)];
  };

  [[gnu::noinline]] void grow() {
    const std::size_t size = kInline << std::min<std::size_t>(blocks_.size() / 2, 8);
    blocks_.emplace_back(std::unique_ptr<Slot[]>(new Slot[size]));
    next_ = blocks_.back().get();
    left_ = size;
  }

  Slot inline_[kInline];
  Slot* next_ = inline_;
  std::size_t left_ = kInline;
  std::vector<std::unique_ptr<Slot[]>> blocks_;
};

}  // namespace fcl_curves::detail
