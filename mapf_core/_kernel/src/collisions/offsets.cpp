#include "mapf/collisions/offsets.hpp"

namespace mapf {
namespace {

// A start in the middle of a move has the place that the agent has left, but does not hold it.
bool is_midway(const Fleet& fleet, const UntimedAction& action) {
  return fleet.has_options && !action.moves() &&
         !fleet.trip(action.agent).holds->has(action.target, fleet.graph().place(action.target));
}

std::optional<Span> point_offsets(const Fleet& fleet, const UntimedAction& a,
                                  const UntimedAction& b) {
  const Graph& graph = fleet.graph();
  const Vertex a_from = graph.place(a.source), a_to = graph.place(a.target);
  const Vertex b_from = graph.place(b.source), b_to = graph.place(b.target);
  if (a_to == b_to) {
    if (is_midway(fleet, a) || is_midway(fleet, b)) return std::nullopt;
    // A point holds the place at which it arrives; all the way, if it is in that place already.
    const Tick a_holds = a_from == a_to ? std::min(a.ticks, 1) : a.ticks;
    const Tick b_holds = b_from == b_to ? std::min(b.ticks, 1) : b.ticks;
    return Span{b_holds - a.ticks, b.ticks - a_holds};
  }
  if (a_from == b_to && b_from == a_to) return Span{1 - a.ticks, b.ticks - 1};
  return std::nullopt;
}

bool are_far_apart(const Fleet& fleet, const UntimedAction& a, const UntimedAction& b) {
  const Graph& graph = fleet.graph();
  const Point p = graph.position(a.source), q = graph.position(a.target);
  const Point r = graph.position(b.source), s = graph.position(b.target);
  const double reach = fleet[a.agent].radius + fleet[b.agent].radius;
  for (int axis = 0; axis < 3; ++axis)
    if (std::min(p[axis], q[axis]) > std::max(r[axis], s[axis]) + reach ||
        std::min(r[axis], s[axis]) > std::max(p[axis], q[axis]) + reach)
      return true;
  return false;
}

}  // namespace

std::optional<Span> colliding_offsets(const Fleet& fleet, const UntimedAction& a,
                                      const UntimedAction& b) {
  if (!fleet.discs) return point_offsets(fleet, a, b);
  if (are_far_apart(fleet, a, b)) return std::nullopt;
  const auto range = fleet.offsets(a.agent, a.source, a.target, b.agent, b.source, b.target);
  if (range || a.moves() == b.moves()) return range;
  const UntimedAction &move = a.moves() ? a : b, &stay = a.moves() ? b : a;
  const Tick graze = fleet.collision(move.agent, {move.source, move.target, 0, move.ticks},
                                     stay.agent, {stay.source, stay.source, 0, kForever});
  if (graze < 0) return std::nullopt;
  return a.moves() ? Span{-graze, -graze - 1} : Span{graze + 1, graze};
}

std::optional<Span> held_offsets(const Fleet& fleet, const UntimedAction& a,
                                 const UntimedAction& b) {
  // Every hold lasts to the end of its action, so the ranges of all places overlap.
  std::optional<Span> held;
  size_t pairs = 0;
  each_hold(fleet, a, [&](Place place, Tick a_since) {
    each_hold(fleet, b, [&](Place other, Tick b_since) {
      ++pairs;
      if (place != other) return;
      const Span range{b_since - a.ticks - fleet.margin(place),
                       b.ticks - a_since + fleet.margin(place)};
      held = held ? Span{std::min(held->first, range.first), std::max(held->second, range.second)}
                  : range;
    });
  });
  fleet.budget.spend(pairs / 128);
  return held;
}

}  // namespace mapf
