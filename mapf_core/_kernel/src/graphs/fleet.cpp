#include "mapf/graphs/fleet.hpp"

namespace mapf {
Fleet::Fleet(std::vector<Agent> agents, Budget& budget, const Setting& setting)
    : budget(budget),
      id(++process->fleets),
      robust(setting.robust),
      agents_(std::move(agents)),
      size_(int(agents_.size())),
      to_goal_(size_),
      on_the_way_(size_),
      guides_(size_) {
  require(!agents_.empty(), "there are no agents");
  discs = agents_[0].radius > 0, has_options = agents_[0].trip != nullptr;
  require(has_options || (robust == 0 && setting.obstacles.empty()), "the agents need trips");
  require(robust >= 0 && robust <= kLongestAction, "robust is out of range");
  for (const Agent& agent : agents_) check(agent), unit &= agent.graph->unit;
  for (const auto& [obstacle, states] : setting.obstacles) {
    check(obstacle);
    require(!states.empty() && states[0].second >= 0, "an obstacle needs a path, from tick 0 on");
    for (size_t i = 0; i < states.size(); ++i) {
      graph().checked(states[i].first), checked_time(states[i].second);
      require(i == 0 || states[i - 1].second < states[i].second, "an obstacle's ticks must rise");
    }
    agents_.push_back(obstacle);
    obstacles_.push_back(path(bodies() - 1, states));
  }
  for (int body = 0; has_options && body < bodies(); ++body)
    has_wide_holds |= robust > 0 || trip(body).holds->is_wide;
}

Fleet::Fleet(const Fleet& other, Budget& budget)
    : budget(budget),
      id(other.id),
      robust(other.robust),
      discs(other.discs),
      unit(other.unit),
      has_options(other.has_options),
      has_wide_holds(other.has_wide_holds),
      agents_(other.agents_),
      size_(other.size_),
      obstacles_(other.obstacles_),
      to_goal_(other.to_goal_),
      on_the_way_(other.on_the_way_),
      guides_(other.guides_) {}

void Fleet::check(const Agent& agent) const {
  const auto is_alike = [&](const Graph* other) {
    return other && other->size() == graph().size();
  };
  require(is_alike(agent.graph.get()) && agent.graph->wait == graph().wait,
          "the agents' graphs must have the same vertices and wait");
  require(agent.graph->wait > 0, "a wait must take time");
  require(discs == (agent.radius > 0), "agents are all points or all discs");
  require(discs ? agent.graph->has_positions() : has_options || agent.graph == agents_[0].graph,
          "discs need positions, and points without options share one graph");
  graph().checked(agent.start), graph().checked(agent.goal);
  require(has_options == (agent.trip != nullptr), "all agents have a trip, or none has");
  if (!has_options) return;
  const Journey& trip = *agent.trip;
  require(trip.holds && trip.holds->vertices == graph().size() && trip.holds->places == places(),
          "the agents must hold places of one map");
  require(!trip.fuel || is_alike(trip.fuel.get()), "fuel must be given for the same vertices");
  require(checked_time(trip.release.value_or(0)) >= 0, "a release must not be negative");
  require(trip.goals.size() != 1 || trip.goals[0] == agent.goal, "a trip's goal is the agent's");
  for (const auto* vertices : {&trip.via, &trip.goals})
    for (Vertex v : *vertices) graph().checked(v);
}

PathPtr Fleet::checked_path(int agent, const States& states) const {
  const Agent& own = agents_[checked(agent)];
  require(
      !states.empty() && states[0].first == own.start &&
          (own.trip && own.trip->release ? checked_time(states[0].second) >= *own.trip->release
                                         : states[0].second == 0) &&
          (own.trip ? own.trip->may_end_on(states.back().first) : states.back().first == own.goal),
      "a path leads from the start, at tick 0 or after the release, to the goal");
  for (size_t i = 1; i < states.size(); ++i) {
    const Vertex from = states[i - 1].first, to = own.graph->checked(states[i].first);
    const Tick ticks = checked_time(checked_tick(states[i].second)) - states[i - 1].second;
    require(ticks > 0 && (from == to ? ticks % own.graph->wait == 0
                                     : ticks == own.graph->duration(from, to)),
            "each step of a path is an edge or whole waits");
  }
  const PathPtr made = path(agent, states);
  require(made->visits_all_waypoints(), "a path visits the agent's waypoints in order");
  return made;
}

Tick Fleet::settled(const std::vector<int>& agents) const {
  Tick tick = 0;
  if (!has_options) return tick;
  for (int agent : agents) tick = std::max(tick, trip(checked(agent)).release.value_or(0));
  for (const PathPtr& path : obstacles_) tick = std::max(tick, path->arrival() + robust);
  return tick;
}

}  // namespace mapf
