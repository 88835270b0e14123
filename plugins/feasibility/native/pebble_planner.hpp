// Builds a plan in polynomial time, after Push and Rotate (de Wilde, ter Mors and Witteveen, 2014).
//
// Agents go home one at a time. Each pushes others out of its way, and exchanges places with one
// that cannot be pushed. So that a finished agent is in nobody's way, the goals are first moved
// outwards, to the leaves of a spanning tree. The plan ends with those moves in reverse. Before all
// that, agents go to their waypoints in the same way. Such moves can be undone, so they never spoil
// the rest.
#pragma once

#include "itinerary.hpp"
#include "pebble_graph.hpp"
#include "rotations.hpp"

namespace mapf {

class PebblePlanner {
 public:
  PebblePlanner(Fleet& fleet, const PebbleGraph& graph, const std::vector<int>& agents);

  // Does about that much work. True once every agent is home. Throws Stuck.
  bool advance(uint64_t work);
  // Each agent's states, in the order in which the agents were given. Throws Stuck.
  std::vector<States> plan();

 private:
  int32_t empty_around(Vertex v) const { return empty_[tree_.at(v).root]; }
  int32_t part_of(Vertex v) const;
  void visit(int agent, Vertex waypoint);
  void choose_homes();
  void prepare(const std::vector<Trip>& trips);

  void rotate_home(int agent, Vertex home);
  void push_home(int agent, Vertex home);
  bool let_others_out(int agent, Vertex home);
  bool walk(const Route& route);
  Route route(Vertex from, Vertex to);
  // Whether a vertex is unfinished, and not the one given.
  auto open_but(Vertex taken) const {
    return [this, taken](Vertex v) { return !finished_[v] && v != taken; };
  }

  const BridgeTree& tree_;
  std::vector<Trip> trips_;
  std::vector<Itinerary::Errands> errands_;
  std::vector<std::pair<int, Vertex>> waypoints_;  // every agent's first, then every second one
  std::vector<size_t> arrivals_;                   // the board's mark at each that has been visited
  bool has_homes_ = false;
  Board board_;
  Board goals_;                 // the agents on their goals, and then on their homes
  std::vector<Vertex> homes_;   // in an order that leaves the unfinished vertices connected
  size_t next_ = 0;             // of the homes
  std::vector<char> finished_;  // by vertex
  std::vector<int32_t> empty_;  // by the root node of a component
  VertexMap on_route_;
};

}  // namespace mapf
