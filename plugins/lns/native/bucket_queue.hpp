// A priority queue for small whole keys. Of equal keys, the last in is the first out.
#pragma once

#include <array>

#include "mapf/common/base.hpp"

namespace mapf::lns {

template <class Item>
class BucketQueue {
 public:
  // Keys below `least` may be taken in any order.
  void clear(int64_t least) {
    slots_.clear(), far_.clear();
    base_ = least, words_ = 0, bits_.fill(0);
  }

  void push(int64_t key, const Item& item) {
    slots_.push_back({item, kNone});
    file(key, int32_t(slots_.size() - 1));
  }

  // Takes an item with the least key. False if there is none.
  bool pop(Item& item) {
    if (!words_ && !move_on()) return false;
    const int word = lowest_bit(words_), bucket = 64 * word + lowest_bit(bits_[word]);
    const Slot& slot = slots_[heads_[bucket]];
    item = slot.item, heads_[bucket] = slot.next;
    bits_[word] &= bits_[word] - (slot.next == kNone);
    words_ &= words_ - (bits_[word] == 0);
    return true;
  }

 private:
  struct Slot {
    Item item;
    int32_t next;
  };
  static constexpr int kBuckets = 64 * 64;

  void file(int64_t key, int32_t slot) {
    if (key - base_ >= kBuckets) return void(far_.emplace_back(key, slot));
    const int bucket = int(std::max<int64_t>(key - base_, 0));
    uint64_t& bits = bits_[bucket / 64];
    slots_[slot].next = heads_[bucket] | (int32_t(bits >> bucket % 64 & 1) - 1);
    heads_[bucket] = slot;
    bits |= uint64_t(1) << bucket % 64, words_ |= uint64_t(1) << bucket / 64;
  }

  // The buckets are empty, so they move on to the keys that were too far for them.
  bool move_on() {
    if (far_.empty()) return false;
    base_ = std::min_element(far_.begin(), far_.end())->first - kBuckets / 4;
    near_.swap(far_), far_.clear();
    for (auto [key, slot] : near_) file(key, slot);
    return true;
  }

  std::vector<Slot> slots_;
  std::vector<std::pair<int64_t, int32_t>> far_, near_;
  int64_t base_ = 0;  // the key of the first bucket
  std::array<int32_t, kBuckets> heads_{};
  // A bit for each bucket that is not empty, and one for each word of those that is not zero.
  std::array<uint64_t, 64> bits_{};
  uint64_t words_ = 0;
};

}  // namespace mapf::lns
