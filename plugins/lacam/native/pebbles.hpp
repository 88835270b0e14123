// Tours as a problem for Push and Rotate, in which every agent is on the map throughout and has one
// goal.
//
// One that enters late begins on any spare vertex, and has its entry as a waypoint. One that leaves
// has its exit as a waypoint, and ends on any spare vertex, as an idle one does.
#pragma once

#include "configurations.hpp"

namespace mapf {

struct Pebbles {
  // Null if places are shared, or there is no vertex to spare for some agent.
  static std::optional<Pebbles> of(const Graph& graph, const std::vector<Tour>& tours,
                                   Budget& budget);
  // The moves of a plan for it that agents make while they are really on the map.
  static std::vector<Hop> hops(const Graph& graph, const std::vector<Tour>& tours,
                               const std::vector<States>& plan);

  std::vector<std::vector<Vertex>> successors;  // by the edges that all agents may take
  std::vector<std::vector<Vertex>> trips;       // each agent's start, waypoints and goal
};

}  // namespace mapf
