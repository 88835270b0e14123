// Whether points in unit time have a plan, from the graph's bridges and its number of empty
// vertices (Auletta et al., 1999; with rotations, Yu and Rus, 2014). The rules are stated in
// ../_pebble_motion.py.
#pragma once

#include <optional>

#include "bridge_tree.hpp"

namespace mapf {

struct Trip {
  int agent;
  Vertex start, goal;
};

// Why there is no plan.
struct Obstruction {
  enum Kind { kNoWay, kLoopOrder, kCorridorOrder, kSeparateRegions, kFullBridge, kParity };
  Kind kind;
  int agent;      // one that is obstructed
  int32_t empty;  // the empty vertices in its component
};

// Whether trips that permute some vertices do so by an odd number of exchanges.
bool is_odd(const std::vector<Trip>& trips);

// Exact for an undirected graph. Its time is linear in the nodes, but for sorting trips on a cycle.
std::optional<Obstruction> find_obstruction(const BridgeTree& tree, const std::vector<Trip>& trips);

}  // namespace mapf
