// Brings agents onto stations, one at a time and whichever station is near. With time running
// backwards, it finds how they get from stations to their goals.
#pragma once

#include <set>

#include "stations.hpp"

namespace mapf {

class Parking {
 public:
  struct Relocation {
    int member;
    Route route;
  };

  // `at` has each member's vertex, or kAway. Forwards, they also get off the obstacles' tracks.
  Parking(Fleet& fleet, const std::vector<int>& agents, Stations& stations, std::vector<Vertex> at,
          bool backwards);

  // False if some agent finds no station, or two collide where they are.
  bool park_all();

  std::vector<Vertex> at;
  std::vector<int> involved;  // the last member that had to park, and those that it tried to push
  std::vector<Relocation> relocations;  // in the direction of its own time

 private:
  Body body(int member) const { return {agents_[member], fleet_[agents_[member]].radius}; }
  bool meets_obstacle(int member, const Action& action) const;
  Stop station_at(int member, Vertex v) const;
  bool stand_apart();
  bool move_on(int member);
  Route way_out(int member, std::vector<int>& blockers);

  Fleet& fleet_;
  const std::vector<int>& agents_;
  Stations& stations_;
  const bool backwards_;
  const Tick now_;
  Standers standers_;
  Router router_;
  std::vector<int> occupants_;           // by station
  std::vector<Stop> parked_;             // by member
  std::vector<bool> pushing_;            // by member
  std::set<std::pair<int, Stop>> left_;  // so that no agent shuttles while it makes way
  int patience_ = 0;
};

}  // namespace mapf
