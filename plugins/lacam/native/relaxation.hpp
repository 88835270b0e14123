// Any fleet, seen as points that move in unit steps between stations.
//
// A plan of such steps without rotations can be carried out one move at a time, after the agents
// have parked and before they go to their goals. The timetable then lets those moves overlap.
#pragma once

#include "configurations.hpp"
#include "parking.hpp"
#include "timetable.hpp"

namespace mapf {

class PointRelaxation {
 public:
  // Each attempt chooses its stations in another way. Null if some trip does not fit them.
  // If agents kept each other from parking, they are then added to `blocked`.
  static std::unique_ptr<PointRelaxation> of(Fleet& fleet, const std::vector<int>& agents,
                                             uint64_t seed, int attempt, std::vector<int>& blocked);

  const Graph& graph() const { return stations_->steps(); }
  // The agents' paths. Empty if the steps have a rotation, or cannot be timed so as to meet the
  // deadlines, miss the moving obstacles, and wait only where that is allowed.
  std::vector<PathPtr> paths(const std::vector<Hop>& hops);

  std::vector<Tour> tours;

 private:
  class Execution;
  // A vertex that an agent has to visit, and the stop from which it does so.
  struct Errand {
    Vertex vertex;
    Stop stop;
  };

  PointRelaxation(Fleet& fleet, std::vector<int> agents);
  const Journey& trip(int member) const;
  const Graph& own_graph(int member) const { return *fleet_[agents_[member]].graph; }
  std::vector<Vertex> candidates(uint64_t seed, int attempt) const;
  void choose_stations(uint64_t seed, int attempt);
  bool park(bool clears_goals, std::vector<int>& blocked);
  bool add_tour(int member);
  Distances table(const ClosedArcs& closed, Stop target);
  void delay_entries();

  Fleet& fleet_;
  const std::vector<int> agents_;
  const Graph roads_;
  std::vector<Vertex> goals_;
  std::optional<Stations> stations_;
  std::optional<Parking> first_, last_;
  std::vector<Stop> resting_stops_;           // where an idle agent may end
  std::vector<std::vector<Errand>> errands_;  // by member: its waypoints, and a goal that it leaves
  std::map<std::pair<ClosedArcs, Stop>, Distances> tables_;
};

}  // namespace mapf
