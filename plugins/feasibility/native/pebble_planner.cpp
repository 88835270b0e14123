#include "pebble_planner.hpp"

#include <map>

#include "exchange.hpp"
#include "homes.hpp"
#include "schedule.hpp"

namespace mapf {
namespace {
constexpr int kJunctionsToTry = 3;
}

PebblePlanner::PebblePlanner(Fleet& fleet, const PebbleGraph& graph, const std::vector<int>& agents)
    : tree_(graph.tree()),
      trips_(graph.returnable(agents)),
      board_(graph.skeleton(), fleet.graph(), fleet.budget),
      goals_(graph.skeleton(), fleet.graph(), fleet.budget),
      finished_(fleet.graph().size()),
      on_route_(fleet.graph().size()) {
  require(!fleet.graph().has_shared_places(), "Push and Rotate needs one vertex a place");
  if (trips_.size() < agents.size())
    throw Stuck("one-way edges leave an agent no way back from its goal");
  if (find_obstruction(tree_, trips_)) throw Stuck("the agents obstruct each other");
  for (const BridgeTree::Node& node : tree_.nodes) empty_.push_back(node.subtree);
  for (size_t i = 0; i < trips_.size(); ++i) {
    Trip& trip = trips_[i];
    trip.agent = int(i);
    board_.put(trip.agent, trip.start), goals_.put(trip.agent, trip.goal);
    --empty_[tree_.at(trip.start).root];
    errands_.push_back({trip.start, fleet.has_options ? fleet.trip(agents[i]).via : Route()});
  }
  size_t legs = 0;
  for (const auto& each : errands_) legs = std::max(legs, each.via.size());
  for (size_t leg = 0; leg < legs; ++leg)
    for (const Trip& trip : trips_)
      if (const Route& via = errands_[trip.agent].via; leg < via.size())
        waypoints_.emplace_back(trip.agent, via[leg]);
}

void PebblePlanner::visit(int agent, Vertex waypoint) {
  if (const Vertex from = board_.position(agent); from != waypoint) {
    if (part_of(from) != part_of(waypoint))
      throw Stuck("an agent has no way to its waypoint and back");
    if (!empty_around(waypoint)) throw Stuck("waypoints need an empty vertex");
    push_home(agent, waypoint);
  }
  arrivals_.push_back(board_.mark());
}

void PebblePlanner::choose_homes() {
  std::map<int32_t, std::vector<Trip>> parts;
  for (Trip& trip : trips_) {
    trip.start = board_.position(trip.agent);
    parts[part_of(trip.start)].push_back(trip);
  }
  for (const auto& [part, trips] : parts) prepare(trips);
  has_homes_ = true;
}

// Agents share a component, or just a room if that component is full.
int32_t PebblePlanner::part_of(Vertex v) const {
  return empty_around(v) ? tree_.at(v).root : tree_.node_of[v];
}

void PebblePlanner::prepare(const std::vector<Trip>& trips) {
  if (std::all_of(trips.begin(), trips.end(), [](const Trip& t) { return t.start == t.goal; }))
    return;
  const Vertex root = trips[0].goal;
  const BridgeTree::Node& node = tree_.at(root);
  const bool full = empty_around(root) == 0;
  if (node.is_cycle() && (full || node.bridges == 0)) return go_round(board_, tree_, trips);
  if (full) FullRoom(board_, tree_).make_even(trips);
  const auto within = [&](Vertex v) { return part_of(v) == part_of(root); };
  const Route homes = pack_outwards(goals_, root, within);
  homes_.insert(homes_.end(), homes.begin(), homes.end());
}

bool PebblePlanner::advance(uint64_t work) {
  for (work += board_.budget.work(); arrivals_.size() < waypoints_.size();) {
    if (board_.budget.work() >= work) return false;
    visit(waypoints_[arrivals_.size()].first, waypoints_[arrivals_.size()].second);
  }
  if (!has_homes_) choose_homes();
  while (next_ < homes_.size() && board_.budget.work() < work) {
    const Vertex home = homes_[next_++];
    const int agent = goals_.occupant(home);
    empty_around(home) ? push_home(agent, home) : rotate_home(agent, home);
    finished_[home] = true;
  }
  return next_ == homes_.size();
}

std::vector<States> PebblePlanner::plan() {
  require(has_homes_ && next_ == homes_.size(), "the plan is not finished");
  for (auto move = goals_.moves().rbegin(); move != goals_.moves().rend(); ++move)
    board_.move(move->to, move->from);
  goals_.undo(0);
  for (const Trip& trip : trips_)
    if (board_.position(trip.agent) != trip.goal) throw Stuck("an agent did not reach its goal");
  return schedule(board_, errands_, arrivals_);
}

Route PebblePlanner::route(Vertex from, Vertex to) {
  return board_.find(
      from, [&](Vertex, Vertex v) { return !finished_[v] && part_of(v) == part_of(to); },
      [&](Vertex v) { return v == to; });
}

void PebblePlanner::rotate_home(int agent, Vertex home) {
  FullRoom room(board_, tree_);
  const auto third = [&](Vertex beside, Vertex other) {
    for (Vertex v : board_.graph[beside])
      if (open_but(other)(v) && !tree_.is_bridge(beside, v)) return v;
    return kAbsent;
  };
  const Route way = route(board_.position(agent), home);
  for (size_t i = 1; i < way.size(); ++i) {
    const Vertex here = way[i - 1], next = way[i];
    if (const Vertex ahead = third(next, here); ahead != kAbsent)
      room.shift(here, next, ahead);
    else if (const Vertex behind = third(here, next); behind != kAbsent)
      room.shift(behind, here, next);
    else
      throw Stuck("the last two agents cannot change places");
  }
}

void PebblePlanner::push_home(int agent, Vertex home) {
  const Route way = route(board_.position(agent), home);
  on_route_.clear();
  for (size_t i = 0; i < way.size(); ++i) on_route_.set(way[i], int32_t(i));
  bool has_tried = false;  // to let others out, since the last junction
  for (int32_t i = 1; i < int32_t(way.size()); ++i) {
    const Vertex here = way[i - 1], next = way[i];
    has_tried &= board_.graph[here].size() < 3;
    if (!board_.push(next, open_but(here), [&](Vertex v) { return on_route_[v] < i; })) {
      const bool may_fit = empty_around(home) >= int32_t(way.size()) - i;
      if (may_fit && !std::exchange(has_tried, true) && let_others_out(agent, home)) return;
      board_.vacate({next}, open_but(here));
    }
    board_.is_empty(next) ? board_.move(here, next) : exchange(board_, tree_, here, next);
  }
}

// The way home is a dead end with others in it. Rather than pass them one by one, the agent waits
// beside a junction while they all come out.
bool PebblePlanner::let_others_out(int agent, Vertex home) {
  const Vertex from = board_.position(agent);
  const size_t mark = board_.mark();
  Route tried;
  const auto is_new_junction = [&](Vertex v) {
    const auto around = board_.graph[v];
    return std::count_if(around.begin(), around.end(), open_but(v)) > 2 &&
           !std::count(tried.begin(), tried.end(), v);
  };
  while (tried.size() < kJunctionsToTry) {
    Route out = board_.find(from, [&](Vertex, Vertex v) { return !finished_[v]; }, is_new_junction);
    if (out.empty()) break;
    const Vertex junction = tried.emplace_back(out.back());
    const Route way = route(junction, home);
    for (Vertex bay : board_.graph[junction]) {
      if (finished_[bay] || std::count(way.begin(), way.end(), bay)) continue;
      if (walk(route(from, bay)) && board_.vacate(way, open_but(bay))) {
        board_.move(bay, junction);
        return walk(way);
      }
      board_.undo(mark);
    }
  }
  return false;
}

// Takes the agent on the route's first vertex along it, as far as others can be pushed aside.
bool PebblePlanner::walk(const Route& route) {
  for (size_t i = 1; i < route.size(); ++i) {
    if (!board_.vacate({route[i]}, open_but(route[i - 1]))) return false;
    board_.move(route[i - 1], route[i]);
  }
  return true;
}

}  // namespace mapf
