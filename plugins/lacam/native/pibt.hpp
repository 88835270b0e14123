// One step for all agents at once, by priority inheritance with backtracking (Okumura et al.,
// 2022), with the swap rule (Okumura, 2023). Of equally good steps, a robot takes one
// for which it need not turn.
#pragma once

#include "lanes.hpp"

namespace mapf {

constexpr Vertex kOffMap = -2;

// Where an agent is. Off the map, it may enter if its leg is 0.
struct Progress {
  Vertex vertex;
  Leg leg;
};

// Agents are numbered here by the position of their tours.
class Pibt {
 public:
  Pibt(const Graph& graph, const std::vector<Tour>& tours, uint64_t seed, bool rotations);

  // Steers each agent by its tables until it first reaches its goal; with none, by true distances.
  void steer(std::vector<Steering> tables);

  // Whether to skip the swap rule now and then, since it can keep three agents dancing for ever.
  bool erratic = false;

  // Begins a step from here, with no move chosen.
  void begin(const std::vector<Progress>& from);
  // Takes back every move.
  void reset();
  // How many moves the agent has. The first is to stay.
  size_t moves(int agent) const;
  // Dictates one of them. False if it is closed, or collides with a move already chosen.
  bool dictate(int agent, size_t move);
  // Chooses all other moves, in this order. False if some agent is left with none.
  bool complete(const std::vector<int>& order);
  const std::vector<Vertex>& to() const { return to_; }

 private:
  Tick distance(int agent, Vertex v) const { return tables_[agent][v]; }
  int holder(Vertex v) const { return holders_[graph_.place(v)]; }
  bool is_open(int agent, Vertex v) const;
  void claim(int agent, Vertex v);
  bool force(int agent, Vertex v);
  bool push(Vertex v);
  bool enter(int agent);
  bool move(int agent);
  void pull(int agent, Vertex v);
  void track_pose(int agent, Vertex v);
  void rank_choices(int agent);
  void rank_retreats(int agent, size_t first, int partner);
  int hindrance(int agent, Vertex v) const;

  int swap_partner(int agent, Vertex wanted) const;
  bool must_swap(int pusher, int pushed, Vertex behind, Vertex ahead) const;
  bool can_back_out(Vertex behind, Vertex ahead) const;
  std::pair<int, Vertex> exits(Vertex behind, Vertex ahead) const;
  bool is_settled_dead_end(Vertex behind, Vertex ahead) const;

  const Graph& graph_;
  const std::vector<Tour>& tours_;
  const bool rotations_;
  std::vector<Steering> steering_;
  std::vector<const Tick*> tables_;  // of the legs that the agents are on; null where none may move
  uint64_t random_;
  std::vector<Vertex> from_, to_;
  std::vector<Vertex> poses_;   // a guess, since the search may jump between configurations
  VertexMap holders_, claims_;  // by place
  std::vector<std::pair<uint64_t, Vertex>> choices_;  // a stack that the recursion shares
};

}  // namespace mapf
