// Finds the stations that lie on or beside a road to which they do not belong.
#include <set>

#include "stations.hpp"

namespace mapf {
namespace {

constexpr int kStepsOfAShortWayRound = 4;

// For each vertex, the next on its way to the nearest of the `ends`, which are their own.
template <class ArcsOf>
std::vector<Vertex> ways_to(std::vector<Vertex> ends, Vertex size, ArcsOf arcs) {
  std::vector<Vertex> next(size, kNone);
  for (Vertex v : ends) next[v] = v;
  for (size_t i = 0; i < ends.size(); ++i)
    for (Arc arc : arcs(ends[i]))
      if (next[arc.to] == kNone) next[arc.to] = ends[i], ends.push_back(arc.to);
  return next;
}

Route way_from(Vertex v, const std::vector<Vertex>& next) {
  Route route{v};
  while (next[v] != v) route.push_back(v = next[v]);
  return route;
}

}  // namespace

bool Stations::is_near(Stop from, Stop to) {
  const Tick most = kStepsOfAShortWayRound * steps_->longest;
  const auto may_take = [&](Stop, const Arc& arc, int64_t so_far) {
    return so_far + arc.ticks <= most && !(one_way_ && (*one_way_)[arc_index(*steps_, arc)]);
  };
  const auto arcs = [&](Stop stop) { return steps_->out(stop).stored; };
  return !router_.search(only(from), arcs, may_take, [&](Stop each) { return each == to; }).empty();
}

std::vector<Place> Stations::roadblocks() {
  std::vector<Vertex> ends;
  for (const StopData& stop : stops_)
    ends.insert(ends.end(), stop.vertices.begin(), stop.vertices.end());
  const auto back = ways_to(ends, roads_.size(), [&](Vertex v) { return roads_.out(v).stored; });
  const auto ahead = ways_to(ends, roads_.size(), [&](Vertex v) { return roads_.in(v); });
  std::set<std::pair<Stop, Stop>> seen;
  std::set<Place> found;
  for (Vertex v = 0; v < roads_.size(); ++v)
    for (Arc arc : roads_.out(v)) {
      if (back[v] == kNone || ahead[arc.to] == kNone) continue;
      fleet_.budget.spend(1);
      Route road = way_from(v, back);
      std::reverse(road.begin(), road.end());
      for (Vertex each : way_from(arc.to, ahead)) road.push_back(each);
      const Stop from = stop_of_[road.front()], to = stop_of_[road.back()];
      if (!seen.emplace(from, to).second || is_near(from, to)) continue;
      for (size_t i = 1; i < road.size(); ++i)
        each_touched(road[i - 1], road[i], [&](Place place) {
          if (place >= 0 && place != stops_[from].place && place != stops_[to].place)
            found.insert(place);
        });
    }
  return {found.begin(), found.end()};
}

}  // namespace mapf
