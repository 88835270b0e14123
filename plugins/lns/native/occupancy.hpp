// A reservation table in bits: for each tile and tick, the free cells and the moves that are open.
#pragma once

#include "tiling.hpp"

namespace mapf::lns {

class Occupancy {
 public:
  struct Slot {
    uint64_t free = ~uint64_t(0);
    std::array<uint64_t, 4> open{};  // by direction, the cells with an edge that nobody comes along
  };

  explicit Occupancy(const Tiling& tiling);

  // Reserves a route that collides with no other, or cancels one that is reserved. It must
  // have a stop for each tick.
  void toggle(const Route& route);
  size_t first_collision(const Route& route) const;
  // The first tick from which the cell stays free; kForever if somebody rests there.
  Tick vacant_from(Cell cell) const;

  const Slot& at(int tile, Tick tick) const {
    const Timeline& line = timelines_[tile];
    return line.slots[std::min(tick, line.last)];
  }
  void prefetch(int tile, Tick tick) const { mapf::prefetch(&at(tile, tick)); }
  bool is_free(Cell cell, Tick tick) const { return at(tile_of(cell), tick).free & bit_of(cell); }
  bool is_open(Cell from, int direction, Tick tick) const {
    return direction == kStay || at(tile_of(from), tick).open[direction] & bit_of(from);
  }

 private:
  // The last slot stands for all later ticks too.
  struct Timeline {
    std::vector<Slot> slots;
    Tick last;
  };
  Slot& writable(Cell cell, Tick tick);
  Cell cell_at(const Route& route, Tick tick) const {
    return tiling_->cell(route.stops[tick].vertex);
  }

  const Tiling* tiling_;
  std::vector<Timeline> timelines_;
};

}  // namespace mapf::lns
