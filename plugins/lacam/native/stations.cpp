#include "stations.hpp"

#include <set>

namespace mapf {
namespace {

// Where stations leave room between them, routes would lead from each to all.
constexpr size_t kEnoughNeighbors = 8;
// Prices of steps are halves of the quickest.
constexpr Tick kLeastPrice = 2, kMostPrice = 14;

std::vector<Body> envelope(const Fleet& fleet, const std::vector<int>& agents) {
  std::vector<Body> bodies;
  std::set<const Holds*> known;
  for (int agent : agents) {
    if (known.insert(fleet.has_options ? fleet.trip(agent).holds.get() : nullptr).second)
      bodies.push_back({agent, 0});
    bodies[0].radius = std::max(bodies[0].radius, fleet[agent].radius);
  }
  return bodies;
}

Slice<Vertex> all_of(const std::vector<Vertex>& vertices) {
  return {vertices.data(), vertices.data() + vertices.size()};
}

void keep_least(Graph::Row& row, Vertex to, Tick ticks) {
  const auto known = std::find_if(row.begin(), row.end(), [&](auto e) { return e.first == to; });
  if (known == row.end()) return row.push_back({to, ticks});
  known->second = std::min(known->second, ticks);
}

// A disc that moves without changing its position stays in one place.
std::vector<Vertex> places_on(const Fleet& fleet, const std::vector<Graph::Row>& rows) {
  const Graph& map = fleet.graph();
  std::vector<Vertex> places;
  for (Vertex v = 0; v < map.size(); ++v) places.push_back(map.place(v));
  const auto first_of = [&](Vertex v) {
    while (places[v] != v) v = places[v] = places[places[v]];
    return v;
  };
  for (Vertex v = 0; fleet.discs && v < map.size(); ++v)
    for (auto [to, ticks] : rows[v])
      if (const Vertex a = first_of(v), b = first_of(to); map.position(v) == map.position(to))
        places[std::max(a, b)] = std::min(a, b);
  for (Vertex v = 0; v < map.size(); ++v) places[v] = first_of(v);
  return places;
}

}  // namespace

Graph all_roads(Fleet& fleet, const std::vector<int>& agents) {
  std::vector<Graph::Row> rows(fleet.graph().size());
  std::set<const Graph*> known;
  for (int agent : agents) {
    const Graph& own = *fleet[agent].graph;
    if (!known.insert(&own).second) continue;
    fleet.budget.spend(own.size() / 2);
    for (Vertex v = 0; v < own.size(); ++v)
      for (Arc arc : own.out(v)) keep_least(rows[v], arc.to, arc.ticks);
  }
  return {rows, places_on(fleet, rows), {}, 1};
}

Stations::Stations(Fleet& fleet, const std::vector<int>& agents, const Graph& roads,
                   const std::vector<Vertex>& candidates, double spacing)
    : side(square_side(fleet, roads)),
      fleet_(fleet),
      roads_(roads),
      waits_(*fleet[agents[0]].graph),
      bodies_(envelope(fleet, agents)),
      standers_(fleet, side),
      router_(roads.size(), fleet.budget),
      stop_of_(roads.size(), kNone),
      first_stop_(roads.size(), kNone) {
  for (int body = fleet.size(); body < fleet.bodies(); ++body) {
    const Path& path = *fleet.obstacle(body);
    standers_.add(kTooMany, {body, fleet[body].radius}, path.vertex(path.size() - 1));
  }
  std::vector<Place> chosen;
  std::vector<bool> tried(roads.size());
  for (Vertex candidate : candidates) {
    const Place place = roads.place(candidate);
    if (tried[place]) continue;
    tried[place] = true;
    if (!fits(place, spacing)) continue;
    chosen.push_back(place);
    for (Vertex v : vertices_in(place))
      for (Body body : bodies_) standers_.add(place, body, v);
  }
  for (Vertex v = 0; v < roads.size(); ++v)
    for (Arc arc : roads.out(v)) touched_.push_back(touched(v, arc.to));
  std::sort(chosen.begin(), chosen.end());
  for (Place place : chosen) add_stops(place);
  if (!empty()) connect();
}

// Those on which an agent can wait.
std::vector<Vertex> Stations::vertices_in(Place place) const {
  std::vector<Vertex> vertices;
  Vertex v = place;
  do {
    if (waits_.can_wait(v)) vertices.push_back(v);
  } while ((v = roads_.next_in_place(v)) != place);
  return vertices;
}

bool Stations::fits(Place place, double spacing) {
  fleet_.budget.spend(2);
  const std::vector<Vertex> vertices = vertices_in(place);
  for (Vertex v : vertices)
    for (Body body : bodies_)
      if (standers_.touches_any({body.agent, body.radius * (2 * spacing - 1)}, v)) return false;
  return !vertices.empty();
}

Stations::Touched Stations::touched(Vertex source, Vertex target) {
  Touched found{kNone, kNone};
  each_touched(source, target, [&](Place place) {
    if (place == found[0] || place == found[1]) return;
    if (found[1] != kNone || place == kTooMany)
      found = {kTooMany, kTooMany};
    else
      found[found[0] != kNone] = place;
  });
  return found;
}

bool Stations::keeps_to(const Arc& arc, Place a, Place b) const {
  for (Place place : touched_[arc_index(roads_, arc)])
    if (place != kNone && place != a && place != b) return false;
  return true;
}

template <class IsEnd>
Route Stations::search(const Graph& own, Slice<Vertex> sources, Place a, Place b, IsEnd is_end) {
  const auto may_take = [&](Vertex v, const Arc& arc, int64_t) {
    return keeps_to(arc, a, b) && (&own == &roads_ || own.duration(v, arc.to));
  };
  return router_.search(sources, [&](Vertex v) { return roads_.out(v).stored; }, may_take, is_end);
}

void Stations::add_stops(Place place) {
  const auto leads = [&](Vertex from, Vertex to) {
    return !search(roads_, only(from), place, place, [&](Vertex v) { return v == to; }).empty();
  };
  const Stop first = first_stop_[place] = Stop(stops_.size());
  for (Vertex v : vertices_in(place)) {
    Stop stop = first;
    for (; stop < Stop(stops_.size()); ++stop)
      if (const Vertex other = stops_[stop].vertices[0]; leads(v, other) && leads(other, v)) break;
    if (stop == Stop(stops_.size())) stops_.push_back({place, first, {}});
    stops_[stop].vertices.push_back(v), stop_of_[v] = stop;
  }
}

// Its own station, and the nearest that an agent touches first when it moves away from the stop.
std::vector<Place> Stations::neighbors(Stop stop) {
  const Place own = stops_[stop].place;
  std::vector<Place> found{own};
  const auto may_take = [&](Vertex, const Arc& arc, int64_t) {
    if (keeps_to(arc, own, own)) return true;
    for (Place place : touched_[arc_index(roads_, arc)])
      if (place >= 0 && keeps_to(arc, own, place) && !std::count(found.begin(), found.end(), place))
        found.push_back(place);
    return false;
  };
  router_.search(
      all_of(stops_[stop].vertices), [&](Vertex v) { return roads_.out(v).stored; }, may_take,
      [&](Vertex v) { return stop_of_[v] != stop && found.size() > kEnoughNeighbors; });
  return found;
}

void Stations::connect() {
  std::vector<std::tuple<Stop, Stop, int64_t>> found;
  std::vector<Poses> poses;
  shortest = kForever;
  for (Stop from = 0; from < Stop(stops_.size()); ++from)
    for (Place place : neighbors(from))
      each_stop(place, [&](Stop to) {
        const Route route = to == from ? Route() : step(roads_, from, to);
        if (route.empty()) return;
        poses.push_back({route.front(), route.back()});
        found.emplace_back(from, to, router_.ticks);
        shortest = std::min(shortest, router_.ticks);
      });
  std::vector<Graph::Row> rows(stops_.size());
  for (auto [from, to, ticks] : found) {
    const Tick price =
        std::min<int64_t>((kLeastPrice * ticks + shortest / 2) / shortest, kMostPrice);
    keep_least(rows[from], to, price), keep_least(rows[to], from, price);
  }
  std::vector<Vertex> places;
  for (const StopData& stop : stops_) places.push_back(stop.station);
  steps_.emplace(rows, std::move(places), std::vector<Point>{}, 1);
  if (roads_.has_shared_places()) {
    std::vector<Poses> by_arc(arc_count(*steps_));
    auto next = poses.begin();
    for (auto [from, to, ticks] : found)
      by_arc[arc_index(*steps_, arc_between(*steps_, from, to))] = *next++;
    poses_ = std::make_shared<std::vector<Poses>>(std::move(by_arc));
  }
  if (found.size() == arc_count(*steps_)) return;
  std::vector<bool> closed(arc_count(*steps_), true);
  for (auto [from, to, ticks] : found)
    closed[arc_index(*steps_, arc_between(*steps_, from, to))] = false;
  one_way_ = std::make_shared<std::vector<bool>>(std::move(closed));
}

ClosedArcs Stations::closed(const Graph& own) {
  const auto [known, is_new] = closed_.emplace(&own, one_way_);
  if (!is_new) return known->second;
  // Only the steps to or from a station that a missing edge touches need another look.
  std::vector<bool> doubtful(roads_.size());
  bool any = false, all = false;
  fleet_.budget.spend(roads_.size() / 8);
  for (Vertex v = 0; v < roads_.size(); ++v) {
    if (own.out(v).size() == roads_.out(v).size()) continue;
    for (const Arc& arc : roads_.out(v).stored)
      if (const Place place = touched_[arc_index(roads_, arc)][0];
          place != kTooMany && !own.duration(v, arc.to))
        any = true, place == kNone ? all = true : doubtful[place] = true;
  }
  if (!any) return one_way_;
  std::vector<bool> closed = one_way_ ? *one_way_ : std::vector<bool>(arc_count(*steps_));
  for (Stop from = 0; from < steps_->size(); ++from)
    for (const Arc& arc : steps_->out(from).stored)
      if (all || doubtful[stops_[from].place] || doubtful[stops_[arc.to].place])
        closed[arc_index(*steps_, arc)] = step(own, from, arc.to).empty();
  return known->second = std::make_shared<std::vector<bool>>(std::move(closed));
}

Route Stations::step(const Graph& own, Stop from, Stop to) {
  return search(own, all_of(stops_[from].vertices), stops_[from].place, stops_[to].place,
                [&](Vertex v) { return stop_of_[v] == to; });
}

Route Stations::step(const Graph& own, Stop from, Vertex source, Stop to) {
  return search(own, only(source), stops_[from].place, stops_[to].place,
                [&](Vertex v) { return stop_of_[v] == to; });
}

Route Stations::errand(const Graph& own, Stop stop, Vertex source, Vertex target) {
  const Place place = stops_[stop].place;
  return search(own, only(source), place, place, [&](Vertex v) { return v == target; });
}

Stop Stations::anchor(const Graph& own, Vertex v, bool to_v) {
  if (stop_of_[v] != kNone) return stop_of_[v];
  const Touched near = touched(v, v);
  if (near[1] != kNone) return kNone;
  const auto may_take = [&](Vertex at, const Arc& arc, int64_t) {
    const Arc& road = to_v ? arc_between(roads_, arc.to, at) : arc_between(roads_, at, arc.to);
    const Place only_one = near[0] != kNone ? near[0] : touched_[arc_index(roads_, road)][0];
    return only_one != kTooMany && keeps_to(road, only_one, only_one);
  };
  const Route route = router_.search(
      only(v), [&](Vertex at) { return to_v ? own.in(at) : own.out(at); }, may_take,
      [&](Vertex at) {
        return stop_of_[at] != kNone && (near[0] == kNone || near[0] == roads_.place(at));
      });
  return route.empty() ? kNone : stop_of_[route.back()];
}

}  // namespace mapf
