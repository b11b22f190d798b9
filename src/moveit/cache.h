#pragma once

// Keeps prepared data across requests and threads. A key holds every byte that its value was made
// from, not a hash or a version number, so a value cannot be served once its source has changed.

#include <algorithm>
#include <cstddef>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <type_traits>
#include <utility>

#include <Eigen/Geometry>

namespace fcl_curves::detail {

class CacheKey {
 public:
  /// A number or an address. The cached value must keep alive whatever is known by its address.
  template <typename T, typename = std::enable_if_t<std::is_scalar_v<T>>>
  void add(T value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof(T));
  }

  template <typename T>
  void addArray(const T* values, std::size_t count) {
    add(count);
    if (count > 0) bytes_.append(reinterpret_cast<const char*>(values), count * sizeof(T));
  }

  void add(const std::string& text) { addArray(text.data(), text.size()); }
  void add(const Eigen::Isometry3d& pose) { addArray(pose.data(), 16); }

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

/// The values that were asked for most recently.
template <typename Value>
class Cache {
 public:
  explicit Cache(std::size_t capacity) : capacity_(capacity) {}

  /// Calls `make` for a key that is not there. Other threads wait for it, as they are likely to
  /// want the same value.
  template <typename Make>
  std::shared_ptr<const Value> get(const CacheKey& key, const Make& make) {
    const std::lock_guard<std::mutex> lock(mutex_);
    const auto found = std::find_if(entries_.begin(), entries_.end(),
                                    [&](const auto& entry) { return entry.first == key.bytes(); });
    if (found != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, found);
    } else {
      entries_.emplace_front(key.bytes(), make());
      if (entries_.size() > capacity_) entries_.pop_back();
    }
    return entries_.front().second;
  }

 private:
  std::size_t capacity_;
  std::mutex mutex_;
  std::list<std::pair<std::string, std::shared_ptr<const Value>>> entries_;
};

}  // namespace fcl_curves::detail
