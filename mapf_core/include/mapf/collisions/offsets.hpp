// When two agents' actions collide, whatever their times: for points and discs alike.
#pragma once

#include "mapf/graphs/fleet.hpp"

namespace mapf {

// A move or, with source == target and no ticks, a stay at a vertex.
struct UntimedAction {
  int agent;
  Vertex source, target;
  Tick ticks;
  bool moves() const { return source != target; }
};

// The range [low, high] of (a's time - b's time) over which two actions collide, if they ever do.
// A move's time is its departure. A stay has all times from its arrival to its departure, and the
// two collide if the greatest difference is at least `low` and the least is at most `high`. So a
// graze that begins and ends between two ticks has low == high + 1.
std::optional<Span> colliding_offsets(const Fleet& fleet, const UntimedAction& a,
                                      const UntimedAction& b);

// As `Holds::each`, for fleets with and without options.
template <class Visit>
void each_place(const Fleet& fleet, int body, const Action& action, Visit visit) {
  if (fleet.has_options) return fleet.trip(body).holds->each(action, visit);
  if (fleet.discs) return;
  const Place place = fleet.graph().place(action.target);
  const bool is_there = place == fleet.graph().place(action.source);
  visit(place, is_there ? std::min(action.start + 1, action.end) : action.end);
}

// The same in ticks from the action's time. An entry, from kAway, holds its target as it ends.
template <class Visit>
void each_hold(const Fleet& fleet, const UntimedAction& action, Visit visit) {
  const auto [body, source, target, ticks] = action;
  if (target == kAway) return;
  if (source == kAway)
    each_place(fleet, body, {target, target, ticks, ticks}, visit);
  else
    each_place(fleet, body, {source, target, 0, ticks}, visit);
}

// As `colliding_offsets`, for the places that the two hold within `robust` of each other.
std::optional<Span> held_offsets(const Fleet& fleet, const UntimedAction& a,
                                 const UntimedAction& b);

}  // namespace mapf
