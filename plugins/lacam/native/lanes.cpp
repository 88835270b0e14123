#include "lanes.hpp"

namespace mapf {
namespace {

// An agent that crosses an edge against n others meets about n / (ticks of a trip) of them.
constexpr double kTicksOfAMeeting = 48;
constexpr Tick kMostToll = 8;

class Flows {
 public:
  Flows(const Graph& graph, double trip, Budget& budget)
      : graph_(graph), budget_(budget), weight_(kTicksOfAMeeting / trip), net_(arc_count(graph)) {}

  // Down the tables that `table_of(leg)` gives.
  template <class TableOf>
  std::vector<Vertex> route(const Tour& tour, TableOf table_of) const {
    std::vector<Vertex> route{tour.start};
    for (Leg leg = 0; leg <= tour.last_leg(); ++leg) {
      const std::vector<Tick>& table = table_of(leg);
      for (Vertex v = route.back(); table[v] && table[v] != kForever; v = route.back()) {
        std::pair<Tick, Vertex> best{kForever, v};
        for (const Arc& arc : graph_.out(v).stored)
          if (table[arc.to] < table[v] && tour.may_take(graph_, arc))
            best = std::min(best, {table[arc.to] + price(arc, -net(arc)), arc.to});
        route.push_back(best.second);
      }
    }
    budget_.spend(route.size());
    return route;
  }

  void add(const std::vector<Vertex>& route, int count) {
    for (size_t i = 1; i < route.size(); ++i) {
      net_[arc_index(graph_, arc_between(graph_, route[i - 1], route[i]))] += count;
      net_[arc_index(graph_, arc_between(graph_, route[i], route[i - 1]))] -= count;
    }
  }

  std::vector<Tick> table(const Tour& tour, Leg leg) const {
    const std::vector<Tick>& untolled = tour.table(leg);
    std::vector<Vertex> ends;
    for (Vertex v = 0; v < graph_.size(); ++v)
      if (untolled[v] == 0) ends.push_back(v);
    const auto tolled = [&](const Arc& arc) { return price(arc, net(arc)); };
    return price_table(graph_, tour.closed, std::move(ends), graph_.longest * (1 + kMostToll),
                       tolled, budget_);
  }

 private:
  Tick price(const Arc& arc, int oncoming) const {
    return arc.ticks * (1 + std::clamp(Tick(oncoming * weight_), 0, kMostToll));
  }
  int net(const Arc& arc) const { return net_[arc_index(graph_, arc)]; }

  const Graph& graph_;
  Budget& budget_;
  const double weight_;
  std::vector<int> net_;  // by arc: routes along it, less those against it
};

}  // namespace

std::vector<Steering> lane_tables(const Graph& graph, const std::vector<Tour>& tours,
                                  Budget& budget) {
  double trip = 1;
  for (const Tour& tour : tours)
    trip += double(tour.guide(0, tour.start)) / graph.shortest / tours.size();
  Flows flows(graph, trip, budget);
  std::vector<std::vector<Vertex>> shortest;
  for (const Tour& tour : tours) {
    shortest.push_back(flows.route(tour, [&](Leg leg) -> auto& { return tour.table(leg); }));
    flows.add(shortest.back(), 1);
  }
  std::vector<Steering> all;
  for (const Tour& tour : tours) {
    flows.add(shortest[all.size()], -1);
    Steering& tables = all.emplace_back();
    for (Leg leg = 0; leg <= tour.last_leg(); ++leg) tables.push_back(flows.table(tour, leg));
    flows.add(flows.route(tour, [&](Leg leg) -> auto& { return tables[leg]; }), 1);
  }
  return all;
}

}  // namespace mapf
