// Finds where two paths collide: by a place that both hold, or by their bodies.
#pragma once

#include "trace.hpp"

namespace mapf::delays {

// Two steps that collide, and the range of offsets over which their actions do.
struct Overlap {
  Step first, second;
  Span offsets;
  // If they collide by a place: the last tick at which the one that leaves it first holds it.
  Place place = kNone;
  Tick tick = 0;
  Overlap swapped() const {
    return {second, first, {-offsets.second, -offsets.first}, place, tick};
  }
};

// A path of one agent.
struct Walk {
  const Routes& routes;
  const std::vector<Step>& steps;
  const Trace& trace;
};

// Of the collisions of two paths, one that the agents need the most time to avoid.
std::optional<Overlap> deepest_overlap(const Fleet& fleet, const Walk& a, const Walk& b);

}  // namespace mapf::delays
