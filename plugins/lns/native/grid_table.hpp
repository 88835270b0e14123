// The table for points in unit time on a plain grid. Its routes have a stop for each tick.
#pragma once

#include "table.hpp"
#include "wavefront.hpp"

namespace mapf::lns {

class GridTable final : public Table {
 public:
  GridTable(const Trips& trips, const Tiling& tiling, uint64_t seed);

  // What a table would take for a plan with that makespan and sum of costs.
  static double bytes(const Tiling& tiling, double makespan, double sum_of_costs);

  bool is_quick() const override { return true; }
  void hide(int, const Route& old) override { occupancy_.toggle(old); }
  void show(int, const Route& old) override { occupancy_.toggle(old); }
  void add(int, const Route& fresh) override { occupancy_.toggle(fresh); }
  void remove(int, const Route& fresh) override { occupancy_.toggle(fresh); }
  void settle(int member, const Route& old, const Route& fresh) override;
  size_t first_collision(int, const Route& route) override {
    return occupancy_.first_collision(route);
  }
  bool plan(int member, Aim aim, Route& route, const Spend& spend) override {
    return wavefront_.plan(occupancy_, member, aim.bound, route, spend);
  }
  void find_blockers(int member, const Action& action, std::vector<int>& found) override;

 private:
  struct Visit {
    Tick tick;
    int member;
  };
  void add_visit(int member, Stop stop);
  void remove_visit(int member, Stop stop);
  void find_occupant(Vertex v, Tick tick, std::vector<int>& found) const;

  const Tiling& tiling_;
  Occupancy occupancy_;
  Wavefront wavefront_;
  std::vector<std::vector<Visit>> visits_;   // by vertex
  std::vector<Visit> rests_;                 // by vertex, who stays there for ever and from when
  std::vector<std::vector<int>> positions_;  // by member and tick, where `visits_` lists it
};

}  // namespace mapf::lns
