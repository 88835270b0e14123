// The agents of one instance: their graphs, ends and sizes, and when two of them collide.
#pragma once

#include <map>
#include <unordered_map>

#include "mapf/common/budget.hpp"
#include "mapf/graphs/path.hpp"

namespace mapf {

// Ticks from every vertex to one target; kForever where there is no way.
using Distances = std::shared_ptr<const std::vector<Tick>>;

// The least that is left of a trip, in ticks or in fuel, from each vertex of each leg.
struct Guide {
  struct Stage {
    Distances table;  // to the end of the leg
    Tick beyond;      // from there on
  };
  std::vector<Stage> legs;
  Tick operator()(Leg leg, Vertex v) const {
    return Tick(std::min<uint32_t>(uint32_t((*legs[leg].table)[v]) + legs[leg].beyond, kForever));
  }
};

// Both of two actions have held the place by `since`, and one of them holds it no later than
// `until`. They are within its margin of each other.
struct SharedPlace {
  Place place;
  Tick since, until;
};

struct Collision {
  Tick tick;
  Action first, second;
};

class Fleet {
 public:
  struct Agent {
    std::shared_ptr<const Graph> graph;
    Vertex start, goal;
    double radius;  // zero for points
    // Every agent of a fleet with options has one, and its goals replace `goal`.
    std::shared_ptr<const Journey> trip = nullptr;
  };
  // The options that belong to no agent.
  struct Setting {
    Tick robust;
    std::vector<std::pair<Agent, States>> obstacles;
  };
  static constexpr Vertex kAnyGoal = -1;

  Fleet(std::vector<Agent> agents, Budget& budget, const Setting& setting = {});
  // The same agents for another thread. Each of the two accepts the other's paths.
  Fleet(const Fleet& other, Budget& budget);

  int size() const { return size_; }
  // The moving obstacles are numbered after the agents.
  int bodies() const { return int(agents_.size()); }
  const PathPtr& obstacle(int body) const { return obstacles_[body - size_]; }
  int checked(int agent) const {
    require(agent >= 0 && agent < size(), "no agent has that number");
    return agent;
  }
  const Agent& operator[](int agent) const { return agents_[agent]; }
  // Vertices, places and positions are the same in every agent's graph.
  const Graph& graph() const { return *agents_[0].graph; }
  PathPtr path(int agent, const States& states) const {
    return std::make_shared<Path>(*agents_[agent].graph, id, states, agents_[agent].trip);
  }

  // The same after a check of each step.
  PathPtr checked_path(int agent, const States& states) const;
  // These three need `has_options`.
  const Journey& trip(int agent) const { return *agents_[agent].trip; }
  Place places() const { return trip(0).holds->places; }
  // For how long the place stays held after an agent has left it.
  Tick margin(Place place) const { return robust && place < trip(0).holds->lasting ? robust : 0; }
  // From this tick on, only deadlines tell one tick from another for these agents.
  Tick settled(const std::vector<int>& agents) const;

  Distances distances(int agent, Vertex target);
  // To the nearest of its goals.
  const std::vector<Tick>& to_goal(int agent);
  // The same, but perhaps too large off the agent's shortest paths. Most agents never leave those,
  // and so never pay for the rest of the map.
  Distances on_the_way(int agent);
  // By way of its waypoints, to one goal or the nearest.
  Guide guide(int agent, bool fuel, Vertex goal = kAnyGoal);
  // For each of its goals, the least that a path to it costs if nothing is in the way.
  std::vector<Tick> goal_costs(int agent);

  // The tick at or just before which two actions that overlap in time collide, or -1.
  Tick collision(int a, const Action& first, int b, const Action& second) const {
    return discs ? disc_collision(a, first, b, second) : point_collision(first, second);
  }
  // The same for any two actions in a fleet with options, and with all the places that they hold.
  Tick any_collision(int a, const Action& first, int b, const Action& second) const;
  std::optional<SharedPlace> shared_place(int a, const Action& first, int b,
                                          const Action& second) const;
  // The first `count` collisions of two paths.
  std::vector<Collision> collisions(int a, const Path& first, int b, const Path& second,
                                    size_t count) const;
  bool collides(int a, const Action& action, int b, const Path& path) const;
  // The range of (a's start - b's start) over which two discs' actions collide. An action with
  // source == target stands for one instant at that vertex.
  std::optional<Span> offsets(int a, Vertex a_source, Vertex a_target, int b, Vertex b_source,
                              Vertex b_target) const;

  Budget& budget;
  const uint64_t id;
  const Tick robust;  // the longest `margin`
  bool discs = false, unit = true, has_options = false;
  // Whether bodies that keep apart may still collide, under `robust` or by the places they hold.
  bool has_wide_holds = false;

 private:
  void check(const Agent& agent) const;
  Distances table(const Graph& graph, Vertex target);
  Distances table(const Graph& graph, const std::vector<Vertex>& targets);
  template <class Visit>
  bool each_collision(int a, const Action& action, int b, const Path& path, Visit visit) const;
  std::vector<Collision> collisions_with_options(int a, const Path& first, int b,
                                                 const Path& second, size_t count) const;
  bool collides_with_options(int a, const Action& action, int b, const Path& path) const;
  Tick point_collision(const Action& first, const Action& second) const;
  Tick disc_collision(int a, const Action& first, int b, const Action& second) const;
  bool apart(const Point& low, const Point& high, const Path& path, double reach) const;

  std::vector<Agent> agents_;
  int size_;
  std::vector<PathPtr> obstacles_;
  std::vector<Distances> to_goal_, on_the_way_;
  std::vector<std::array<Guide, 2>> guides_;  // in ticks and in fuel
  std::map<std::pair<const Graph*, std::vector<Vertex>>, Distances> goal_tables_;
  std::unordered_map<const Graph*, std::unordered_map<Vertex, Distances>> tables_;
  size_t table_entries_ = 0;
};

}  // namespace mapf
