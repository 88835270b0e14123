// Places in a row, where neither of two agents can step aside, begin, call or end.
//
// Two agents that go through it opposite ways must take turns. One that crosses its middle edge and
// does not go through has turned back, which costs about the corridor's length.
#pragma once

#include "mapf/graphs/fleet.hpp"

namespace mapf {

class Corridor {
 public:
  // One agent's way through, as indices into `places`. It crosses the middle edge `from` `to`.
  struct Passage {
    int agent;
    size_t entrance, from, to, exit;
  };

  // The longest one along this edge, which `a` takes forwards.
  Corridor(const Fleet& fleet, int a, int b, Place from, Place to)
      : places{to, from}, fleet_(fleet), agents_{a, b} {
    if (is_single_track(from, to)) extend(), std::reverse(places.begin(), places.end()), extend();
    fleet.budget.spend(2 * places.size());
  }

  // Side 0 is `a`'s, and side 1 is `b`'s the other way.
  Passage passage(int side) const {
    const size_t last = places.size() - 1, middle = (last - 1) / 2;
    return side == 0 ? Passage{agents_[0], 0, middle, middle + 1, last}
                     : Passage{agents_[1], last, middle + 1, middle, 0};
  }

  // The least that the agent takes along the row, from one index to another.
  Tick length(int agent, size_t from, size_t to) const {
    Tick total = 0;
    for (size_t next; from != to; from = next)
      total += ticks(agent, places[from], places[next = from < to ? from + 1 : from - 1]);
    return total;
  }

  // By how much this side's crossing may begin later than the other's, and still be too early.
  Tick lag(int side) const {
    const auto [agent, entrance, from, to, exit] = passage(side);
    return length(agents_[1 - side], to, entrance) + fleet_.margin(places[entrance]) +
           length(agent, entrance, from);
  }

  // The least and the most that is left of a trip from the vertices at an index, if any is.
  Span left_from(size_t index, const Guide& guide, Leg leg) const {
    Span left{kForever, 0};
    each_vertex(places[index], [&](Vertex v) {
      if (const Tick each = guide(leg, v); each != kForever)
        left = {std::min(left.first, each), std::max(left.second, each)};
    });
    return left;
  }

  // The least delay of an agent that comes in by its exit, crosses the middle edge and goes back.
  // It may then be better placed than it was, as a robot is that has turned.
  Tick delay_of_a_visit(const Passage& way, const Guide& guide, Leg leg) const {
    const auto [least, most] = left_from(way.exit, guide, leg);
    return length(way.agent, way.exit, way.from) + length(way.agent, way.from, way.exit) -
           std::max(most - least, 0);
  }

  std::vector<Place> places;

 private:
  static constexpr size_t kMostPlacesEachWay = 64;
  static constexpr Tick kLongestMove = 1 << 16;

  template <class Visit>
  void each_vertex(Place place, Visit visit) const {
    Vertex v = place;
    do visit(v);
    while ((v = fleet_.graph().next_in_place(v)) != place);
  }

  // Zero unless every such move takes equally long.
  Tick ticks(int agent, Place from, Place to) const {
    const Graph& graph = *fleet_[agent].graph;
    Tick least = kForever, most = 0;
    each_vertex(from, [&](Vertex v) {
      for (Arc arc : graph.out(v))
        if (graph.place(arc.to) == to)
          least = std::min(least, arc.ticks), most = std::max(most, arc.ticks);
    });
    return least == most && most < kLongestMove ? most : 0;
  }

  // Discs collide by where they are, so they may pass in a place that has several positions.
  bool fits_only_one(Place place) const {
    if (!fleet_.discs) return true;
    const Graph& graph = fleet_.graph();
    const Action stay{place, place, 0, 1};
    bool is_narrow = fleet_.collision(agents_[0], stay, agents_[1], stay) >= 0;
    each_vertex(place, [&](Vertex v) { is_narrow &= graph.position(v) == graph.position(place); });
    return is_narrow;
  }

  // Whether both agents can go both ways between the two places, but cannot pass there.
  bool is_single_track(Place one, Place other) const {
    const auto is_two_way = [&](int agent) {
      return ticks(agent, one, other) && ticks(agent, other, one);
    };
    return is_two_way(agents_[0]) && is_two_way(agents_[1]) && fits_only_one(one) &&
           fits_only_one(other);
  }

  static bool stops_at(const Fleet::Agent& own, Vertex v) {
    if (!own.trip) return v == own.start || v == own.goal;
    const std::vector<Vertex>& via = own.trip->via;
    return v == own.start || own.trip->may_end_on(v) || std::count(via.begin(), via.end(), v);
  }

  // The one place beyond this, if that makes this an inner one.
  Place beyond(Place place, Place before) const {
    Place found = kNone;
    bool is_inner = true;
    for (int agent : agents_)
      each_vertex(place, [&](Vertex v) {
        const Graph& graph = *fleet_[agent].graph;
        is_inner &= !stops_at(fleet_[agent], v);
        for (Arcs arcs : {graph.out(v), graph.in(v)})
          for (Arc arc : arcs) {
            if (!is_inner) return;
            if (const Place other = graph.place(arc.to); other != place && other != before)
              is_inner = found == kNone || found == other, found = other;
          }
      });
    return is_inner && found != kNone && is_single_track(place, found) ? found : kNone;
  }

  void extend() {
    for (size_t added = 0; added < kMostPlacesEachWay; ++added) {
      const Place next = beyond(places.back(), places.end()[-2]);
      if (next == kNone || next == places[0]) return;
      places.push_back(next);
    }
  }

  const Fleet& fleet_;
  const std::array<int, 2> agents_;
};

}  // namespace mapf
