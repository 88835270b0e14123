// Well-spaced places of the map, and the routes between them that one agent can take while others
// stand on all the rest.
//
// A station is a place on which any agent can wait without touching one on another station. A stop
// is a set of its vertices among which an agent can move freely, as a robot turns on the spot. The
// stops are the vertices of a graph for points in unit steps.
#pragma once

#include <map>

#include "router.hpp"
#include "standers.hpp"
#include "tour.hpp"

namespace mapf {

// Every edge that one of the agents has, at the least of its durations. It has no positions.
Graph all_roads(Fleet& fleet, const std::vector<int>& agents);

using Stop = Vertex;

class Stations {
 public:
  // Takes each of the candidates' places that fits. Discs keep `spacing` times the least distance.
  Stations(Fleet& fleet, const std::vector<int>& agents, const Graph& roads,
           const std::vector<Vertex>& candidates, double spacing);

  bool empty() const { return stops_.empty(); }
  // It is undirected, so an agent's `closed` arcs include the wrong way along a one-way route.
  const Graph& steps() const { return *steps_; }
  ClosedArcs closed(const Graph& own);
  const PosesByArc& poses() const { return poses_; }
  // kNone for a vertex in no stop, or without a wait.
  Stop stop_at(Vertex v) const { return stop_of_[v]; }
  // A number that the stops of one station share.
  Stop station(Stop stop) const { return stops_[stop].station; }
  // Calls `visit(stop)` for each stop on which an agent would be in the way of this move.
  template <class Visit>
  void each_in_the_way(Vertex source, Vertex target, Visit visit) {
    each_touched(source, target, [&](Place place) {
      if (place != kTooMany) each_stop(place, visit);
    });
  }

  // These routes are empty if there are none. Each touches only the stations of the stops named.
  Route step(const Graph& own, Stop from, Vertex source, Stop to);
  Route errand(const Graph& own, Stop stop, Vertex source, Vertex target);
  // The nearest stop whose station alone an agent needs, to get there from `v` or to `v` from
  // there.
  Stop anchor(const Graph& own, Vertex v, bool to_v);

  // The stations that cut a road: agents on them would keep others from getting between two
  // stations that the road joins, and there is no short way round.
  std::vector<Place> roadblocks();

  const double side;     // for `Squares`
  int64_t shortest = 1;  // the ticks of the quickest step

 private:
  // The places of at most two stations.
  using Touched = std::array<Place, 2>;
  static constexpr Place kTooMany = -2;
  struct StopData {
    Place place;
    Stop station;
    std::vector<Vertex> vertices;
  };

  template <class Visit>
  void each_touched(Vertex source, Vertex target, Visit visit) {
    for (Body body : bodies_) standers_.each_touched(body, source, target, visit);
  }
  template <class Visit>
  void each_stop(Place place, Visit visit) const {
    for (Stop stop = first_stop_[place];
         stop != kNone && stop < Stop(stops_.size()) && stops_[stop].place == place; ++stop)
      visit(stop);
  }
  Touched touched(Vertex source, Vertex target);
  bool keeps_to(const Arc& arc, Place a, Place b) const;
  template <class IsEnd>
  Route search(const Graph& own, Slice<Vertex> sources, Place a, Place b, IsEnd is_end);
  Route step(const Graph& own, Stop from, Stop to);

  std::vector<Vertex> vertices_in(Place place) const;
  bool fits(Place place, double spacing);
  void add_stops(Place place);
  std::vector<Place> neighbors(Stop stop);
  void connect();
  bool is_near(Stop from, Stop to);

  Fleet& fleet_;
  const Graph& roads_;
  const Graph& waits_;        // tells where agents can wait
  std::vector<Body> bodies_;  // between them, they touch all that any agent does
  Standers standers_;
  Router router_;
  std::vector<Touched> touched_;  // by arc of the roads
  std::vector<StopData> stops_;
  std::vector<Stop> stop_of_, first_stop_;  // by vertex, and by place
  std::optional<Graph> steps_;
  ClosedArcs one_way_;
  PosesByArc poses_;
  std::map<const Graph*, ClosedArcs> closed_;
};

}  // namespace mapf
