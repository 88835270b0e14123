// One agent's trip in unit steps, on a graph whose ticks are only the prices of its edges.
#pragma once

#include "mapf/graphs/fleet.hpp"

namespace mapf {

// By arc, in the order of `arc_index`: whether an agent may not take it. Null if it may take all.
using ClosedArcs = std::shared_ptr<const std::vector<bool>>;

// The arc must be one of those `stored`.
inline size_t arc_index(const Graph& graph, const Arc& arc) {
  return &arc - graph.out(0).stored.first;
}
inline size_t arc_count(const Graph& graph) {
  return graph.out(graph.size() - 1).stored.last - graph.out(0).stored.first;
}
inline const Arc& arc_between(const Graph& graph, Vertex from, Vertex to) {
  const Slice<Arc> arcs = graph.out(from).stored;
  return *std::find_if(arcs.first, arcs.last, [&](Arc arc) { return arc.to == to; });
}

// Where a vertex stands for a robot's poses in one place: those in which a step begins and ends.
struct Poses {
  Vertex departure = kNone, arrival = kNone;
};
using PosesByArc = std::shared_ptr<const std::vector<Poses>>;

struct Tour {
  Vertex start;
  Guide guide;  // a leg ends wherever its table is zero
  ClosedArcs closed = nullptr;
  std::optional<int32_t> entry = std::nullopt;  // it is off the map for at least so many steps
  bool leaves = false;
  PosesByArc poses = nullptr;  // null if it never has to turn
  Vertex first_pose = kNone;

  Leg last_leg() const { return Leg(guide.legs.size()) - 1; }
  const std::vector<Tick>& table(Leg leg) const { return *guide.legs[leg].table; }
  // The first, if there are several.
  Vertex end_of(Leg leg) const {
    return Vertex(std::find(table(leg).begin(), table(leg).end(), 0) - table(leg).begin());
  }
  Leg leg_on_reaching(Vertex v, Leg leg) const {
    while (leg < last_leg() && table(leg)[v] == 0) ++leg;
    return leg;
  }
  bool may_take(const Graph& graph, const Arc& arc) const {
    return !closed || !(*closed)[arc_index(graph, arc)];
  }
};

// The least price from every vertex of an undirected graph to one of the targets. `price(arc)` is
// that of crossing the arc backwards. Prices are at most `most`, so buckets serve as the heap.
template <class Price>
std::vector<Tick> price_table(const Graph& graph, const ClosedArcs& closed,
                              std::vector<Vertex> targets, Tick most, Price price, Budget& budget) {
  std::vector<Tick> table(graph.size(), kForever);
  for (Vertex target : targets) table[target] = 0;
  size_t mask = 1, waiting = targets.size();
  while (mask < size_t(most)) mask = 2 * mask + 1;
  std::vector<std::vector<Vertex>> ring(mask + 1);
  ring[0] = std::move(targets);
  for (Tick reached = 0; waiting; ++reached) {
    std::vector<Vertex>& bucket = ring[reached & mask];
    for (Vertex v : bucket) {
      if (table[v] != reached) continue;
      for (const Arc& arc : graph.out(v).stored) {
        if (table[arc.to] <= reached) continue;
        const Tick next = checked_time(reached + price(arc));
        if (next >= table[arc.to]) continue;
        if (closed && (*closed)[arc_index(graph, arc_between(graph, arc.to, v))]) continue;
        table[arc.to] = next, ++waiting;
        ring[next & mask].push_back(arc.to);
      }
    }
    budget.spend(bucket.size() / 4);
    waiting -= bucket.size();
    bucket.clear();
  }
  return table;
}

}  // namespace mapf
