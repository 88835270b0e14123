// Types that the whole kernel shares.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include "mapf/common/portable.hpp"

namespace mapf {

using Vertex = int32_t;
using Tick = int32_t;

// No vertex, agent or index.
constexpr int32_t kNone = -1;

// Real times stay below kLastTick, so a time plus a duration or a distance never overflows.
constexpr Tick kForever = 1 << 30;
constexpr Tick kLastTick = 1 << 29;
constexpr Tick kLongestAction = 1 << 26;

// A move, a wait (source == target), or the rest on the goal (end == kForever).
struct Action {
  Vertex source, target;
  Tick start, end;
};

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

inline Tick checked_tick(Tick tick) {
  require(tick >= 0 && (tick < kLastTick || tick == kForever), "a tick is out of range");
  return tick;
}

inline Tick checked_time(int64_t tick) {
  if (tick >= kLastTick) throw std::overflow_error("a path is longer than 536,870,912 ticks");
  return Tick(tick);
}

// In unit time, paths and MDDs hold something for every tick.
inline Tick checked_steps(Tick tick) {
  if (tick > 1 << 24) throw std::overflow_error("a path has more than 16,777,216 unit ticks");
  return tick;
}

inline uint64_t mix(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31);
}

inline uint64_t pack(int32_t high, int32_t low) {
  return uint64_t(uint32_t(high)) << 32 | uint32_t(low);
}

// An array over the vertices that is emptied in constant time.
class VertexMap {
 public:
  explicit VertexMap(size_t size) : slots_(size) {}
  void clear() {
    if (++epoch_ == 0) std::fill(slots_.begin(), slots_.end(), Slot{}), epoch_ = 1;
  }
  int32_t operator[](Vertex v) const { return slots_[v].epoch == epoch_ ? slots_[v].value : kNone; }
  void set(Vertex v, int32_t value) { slots_[v] = {epoch_, value}; }

 private:
  struct Slot {
    uint32_t epoch = 0;
    int32_t value = 0;
  };
  std::vector<Slot> slots_;
  uint32_t epoch_ = 1;
};

}  // namespace mapf
