#include "pebbles.hpp"

#include "router.hpp"

namespace mapf {
namespace {

// Gives each agent a vertex of its own, at the start or at the end.
class Seats {
 public:
  Seats(const Graph& graph, Budget& budget)
      : graph_(graph), router_(graph.size(), budget), taken_(graph.size()) {}

  // The nearest free one that is `wanted`; kNone if there is none.
  template <class Wanted>
  Vertex take(Vertex near, Wanted wanted) {
    const Route route = router_.search(
        only(near), [&](Vertex v) { return graph_.out(v); },
        [](Vertex, const Arc&, int64_t) { return true; },
        [&](Vertex v) { return !taken_[v] && wanted(v); });
    if (route.empty()) return kNone;
    return taken_[route.back()] = true, route.back();
  }

 private:
  const Graph& graph_;
  Router router_;
  std::vector<bool> taken_;
};

size_t ends_of_last_leg(const Tour& tour) {
  const std::vector<Tick>& table = tour.table(tour.last_leg());
  return std::count(table.begin(), table.end(), 0);
}

std::vector<std::vector<Vertex>> common_successors(const Graph& graph,
                                                   const std::vector<Tour>& tours) {
  std::map<ClosedArcs, const Tour*> kinds;
  for (const Tour& tour : tours) kinds[tour.closed] = &tour;
  std::vector<std::vector<Vertex>> successors(graph.size());
  for (Vertex v = 0; v < graph.size(); ++v)
    for (const Arc& arc : graph.out(v).stored)
      if (std::all_of(kinds.begin(), kinds.end(),
                      [&](const auto& kind) { return kind.second->may_take(graph, arc); }))
        successors[v].push_back(arc.to);
  return successors;
}

}  // namespace

std::optional<Pebbles> Pebbles::of(const Graph& graph, const std::vector<Tour>& tours,
                                   Budget& budget) {
  if (graph.has_shared_places()) return std::nullopt;
  Pebbles made{common_successors(graph, tours), std::vector<std::vector<Vertex>>(tours.size())};
  Seats starts(graph, budget), goals(graph, budget);
  for (const bool enters : {false, true})
    for (size_t i = 0; i < tours.size(); ++i) {
      const Tour& tour = tours[i];
      if (bool(tour.entry) != enters) continue;
      made.trips[i] = {starts.take(tour.start, [](Vertex) { return true; })};
      if (made.trips[i][0] == kNone) return std::nullopt;
      if (enters) made.trips[i].push_back(tour.start);
      for (Leg leg = 0; leg < tour.last_leg() + tour.leaves; ++leg)
        made.trips[i].push_back(tour.end_of(leg));
    }
  // Those with the least choice go first.
  std::vector<std::pair<size_t, size_t>> order;
  for (const Tour& tour : tours)
    order.emplace_back(tour.leaves ? SIZE_MAX : ends_of_last_leg(tour), order.size());
  std::sort(order.begin(), order.end());
  for (auto [choices, i] : order) {
    const Tour& tour = tours[i];
    const Vertex near = choices == 1 ? tour.end_of(tour.last_leg()) : made.trips[i].back();
    const auto may_end = [&](Vertex v) { return tour.leaves || !tour.table(tour.last_leg())[v]; };
    if (made.trips[i].emplace_back(goals.take(near, may_end)) == kNone) return std::nullopt;
  }
  return made;
}

std::vector<Hop> Pebbles::hops(const Graph& graph, const std::vector<Tour>& tours,
                               const std::vector<States>& plan) {
  std::vector<Hop> hops;
  for (int member = 0; member < int(plan.size()); ++member) {
    const Tour& tour = tours[member];
    Vertex at = tour.entry ? kOffMap : tour.start;
    Leg leg = 0;
    for (auto [v, step] : plan[member]) {
      if (at == kOffMap && v != tour.start) continue;
      if (std::exchange(at, graph.checked(v)) != v) hops.push_back({step, member, v});
      leg = tour.leg_on_reaching(v, leg);
      if (tour.leaves && tour.table(leg)[v] == 0) break;
    }
  }
  std::stable_sort(hops.begin(), hops.end(), [](Hop a, Hop b) { return a.step < b.step; });
  return hops;
}

}  // namespace mapf
