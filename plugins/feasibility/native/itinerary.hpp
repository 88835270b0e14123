// A sequence of steps, in each of which some agents move, and the same as a short parallel plan.
#pragma once

#include "board.hpp"
#include "mapf/graphs/path.hpp"

namespace mapf {

class Itinerary {
 public:
  // An agent's start and its waypoints, none of which the shortening may lose.
  struct Errands {
    Vertex start;
    Route via;
  };
  Itinerary(const std::vector<Errands>& agents, Vertex vertices, Budget& budget);

  // Adds a move to the step at hand.
  void move(int32_t agent, Vertex from, Vertex to);
  // If the configuration is now a recent one, the steps since then are dropped.
  void end_step();
  size_t size() const { return visits_.size(); }

  // Each agent's states, with waits merged. Needless excursions are dropped, and each move is then
  // made as early as the order of the visits to its vertex allows.
  std::vector<States> make_parallel();

 private:
  struct Links {
    int32_t previous = -1, next = -1;
  };
  // An agent's stay on a vertex.
  struct Visit {
    int32_t agent;
    Vertex vertex;
    Leg leg;
    bool ends_step = false, dropped = false;
    Links of_agent = {}, of_vertex = {};
    Tick arrival = 0;
  };
  void visit(int32_t agent, Vertex v);
  void link();
  void unlink(int32_t visit, Links Visit::* list);
  void drop_excursions();
  void set_times();

  Budget& budget_;
  const std::vector<Errands>& errands_;
  std::vector<Leg> legs_;
  const size_t agents_;
  const Vertex vertices_;
  std::vector<Visit> visits_;  // the starts, and then the moves in order
  // Configurations go by a hash. Should two ever share one, the paths would not pass their check.
  uint64_t hash_ = 0;
  std::vector<std::pair<uint64_t, size_t>> history_;  // each step's hash and number of visits
  // By hash, the latest step with those low bits. A repeat that this misses only costs time.
  std::vector<uint32_t> step_of_ = std::vector<uint32_t>(1 << 18);
};

}  // namespace mapf
