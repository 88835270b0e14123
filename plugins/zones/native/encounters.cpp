#include "encounters.hpp"

#include <cmath>

namespace mapf::zones {
namespace {

constexpr uint64_t kWorkOfGeometry = 4;

double squared_distance(const Point& a, const Point& b) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return sum;
}

double distance_to_segment(const Point& point, const Point& from, const Point& to) {
  const double length = squared_distance(from, to);
  double share = 0;
  for (int axis = 0; axis < 3; ++axis)
    share += (point[axis] - from[axis]) * (to[axis] - from[axis]);
  share = length > 0 ? std::clamp(share / length, 0.0, 1.0) : 0;
  Point nearest;
  for (int axis = 0; axis < 3; ++axis) nearest[axis] = from[axis] + (to[axis] - from[axis]) * share;
  return std::sqrt(squared_distance(point, nearest));
}

// The timings that keep to one of `orders` and to one of the two alternatives.
Orders split(const Orders& orders, const std::optional<Order>& earlier,
             const std::optional<Order>& later) {
  Orders result;
  for (const Order& order : orders)
    for (const std::optional<Order>& side : {earlier, later}) {
      if (!side) continue;
      const Order both{std::max(order.least, side->least), std::min(order.most, side->most),
                       std::max(order.other_leaves, side->other_leaves),
                       std::max(order.mover_leaves, side->mover_leaves)};
      if (both.least <= both.most) result.items[result.size++] = both;
    }
  return result;
}

Move stay_after(const Move& move) { return {move.agent, move.target, move.target, 0}; }

}  // namespace

// With options, all that points can do apart from holding one place is to meet head on.
std::optional<Span> Encounters::bodies_range(const Move& a, const Move& b) const {
  if (a.source != kAway && b.source != kAway) {
    const Graph& map = fleet_.graph();
    const bool is_held =
        fleet_.has_options && !fleet_.discs && map.place(a.target) == map.place(b.target);
    return is_held ? std::nullopt : colliding_offsets(fleet_, a, b);
  }
  // An entry meets only a stay. It meets a move as the stay that it begins does.
  if (!fleet_.discs || (a.moves() && b.moves()) ||
      !colliding_offsets(fleet_, stay_after(a), stay_after(b)))
    return std::nullopt;
  return a.moves() ? Span{-1, -1} : Span{1, 1};
}

std::array<std::optional<Span>, 2> Encounters::ranges(const Move& a, const Move& b) const {
  if (a.target == kAway || b.target == kAway) return {};
  return {bodies_range(a, b), fleet_.has_options ? held_offsets(fleet_, a, b) : std::nullopt};
}

Orders Encounters::find_orders(const Move& next, const Move& last) const {
  fleet_.budget.spend(kWorkOfGeometry);
  Orders orders{{}, 1};
  if (std::min(next.agent, last.agent) >= fleet_.size()) return orders;
  if (last.moves()) orders.items[0].least = -last.ticks;
  for (const auto& ticks : ranges(stay_after(last), next)) {
    if (!ticks) continue;
    const auto [low, high] = *ticks;
    std::optional<Order> before_it_arrives, after_it_leaves;
    if (last.moves()) before_it_arrives = Order{kNoBound, -high - 1};
    if (low > 0) after_it_leaves = Order{1 - low, kForever, next.ticks - low + 1};
    orders = split(orders, before_it_arrives, after_it_leaves);
  }
  if (!last.moves()) return orders;
  for (const auto& ticks : ranges(next, last))
    if (ticks)
      orders = split(orders, Order{kNoBound, ticks->first - 1 - last.ticks},
                     Order{ticks->second + 1 - last.ticks});
  for (const auto& ticks : ranges(stay_after(next), last)) {
    if (!ticks) continue;
    const auto [low, high] = *ticks;
    const Tick both = next.ticks + last.ticks;
    orders = split(orders, Order{kNoBound, low - 1 - both, kNoBound, last.ticks - low + 1},
                   Order{high + 1 - both});
  }
  // A zone may forget when the last move ended. What holds beyond that is in its trail.
  for (int i = 0; fleet_.robust && i < orders.size; ++i)
    orders.items[i].least = std::min(orders.items[i].least, 0);
  return orders;
}

Tick Encounters::after_holds(const Move& next, const Move& earlier) const {
  Tick least = kNoBound;
  if (earlier.source == kAway || next.agent == earlier.agent ||
      std::min(next.agent, earlier.agent) >= fleet_.size())
    return least;
  const Holds& theirs = *fleet_.trip(earlier.agent).holds;
  each_hold(fleet_, next, [&](Place place, Tick since) {
    if (place >= theirs.lasting) return;
    if (theirs.has(earlier.source, place)) least = std::max(least, 1 - since - earlier.ticks);
    each_hold(fleet_, earlier, [&](Place other, Tick) {
      if (other == place && !theirs.has(earlier.target, place)) least = std::max(least, 1 - since);
    });
  });
  return least;
}

Orders Encounters::orders(const Move& next, const Move& last) {
  return orders_.get({next.agent, next.source, next.target, last.agent, last.source, last.target},
                     [&] { return find_orders(next, last); });
}

Influence Encounters::influence(const Move& last, int agent, Vertex v) {
  return influences_.get({last.agent, last.source, last.target, agent, v}, [&] {
    if (last.target == kAway) return Influence{kNoBound, kNoBound};
    const Tick far = approach(last, agent, v);
    Influence found{-far - 1, -far};
    if (far > last.ticks) return found;
    // The agent's next move is known exactly. Of later ones, only that they come after it.
    found = {kNoBound, kNoBound};
    const Arc entry{fleet_[agent].start, 1};
    for (const Arc arc : v == kAway ? Arcs{&entry, &entry + 1} : fleet_[agent].graph->out(v)) {
      const Tick later = std::max(far, arc.ticks);
      found = {std::max(found.overtakes, -later - 1), std::max(found.free, -later)};
      for (const Order& order : orders({agent, v, arc.to, arc.ticks}, last)) {
        if (order.most != kForever) found.overtakes = std::max(found.overtakes, order.most);
        found.free = std::max(found.free, std::min(order.least, 0));
      }
    }
    return found;
  });
}

Tick Encounters::approach(const Move& move, int agent, Vertex v) {
  const Graph& graph = fleet_.graph();
  if (!fleet_.discs || v == kAway || move.source == kAway) return 0;
  // A place may be held from afar.
  bool holds = false;
  if (fleet_.has_options) each_hold(fleet_, move, [&](Place, Tick) { holds = true; });
  if (holds) return 0;
  const double gap = distance_to_segment(graph.position(v), graph.position(move.source),
                                         graph.position(move.target)) -
                     fleet_[agent].radius - fleet_[move.agent].radius;
  return gap <= 0 ? 0 : Tick(std::min<double>(gap / top_speed(agent), kLastTick));
}

double Encounters::top_speed(int agent) {
  if (speeds_[agent] > 0) return speeds_[agent];
  const Graph& graph = *fleet_[agent].graph;
  double squared = 1e-300;
  for (Vertex v = 0; v < graph.size(); ++v) {
    fleet_.budget.spend(v % 2);
    for (const Arc arc : graph.out(v))
      squared = std::max(squared, squared_distance(graph.position(v), graph.position(arc.to)) /
                                      arc.ticks / arc.ticks);
  }
  for (int other = 0; other < fleet_.bodies(); ++other)
    if (fleet_[other].graph.get() == &graph) speeds_[other] = std::sqrt(squared);
  return speeds_[agent];
}

}  // namespace mapf::zones
