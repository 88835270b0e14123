#include "parking.hpp"

namespace mapf {
namespace {

// The searches that one agent may cause. This also bounds the depth of the pushes.
constexpr int kSearchesForAnAgent = 400;

}  // namespace

Parking::Parking(Fleet& fleet, const std::vector<int>& agents, Stations& stations,
                 std::vector<Vertex> vertices, bool backwards)
    : at(std::move(vertices)),
      fleet_(fleet),
      agents_(agents),
      stations_(stations),
      backwards_(backwards),
      now_(backwards ? fleet.settled({}) + 1 : 0),
      standers_(fleet, stations.side),
      router_(fleet.graph().size(), fleet.budget),
      occupants_(stations.steps().size(), kNone),
      parked_(agents.size(), kNone),
      pushing_(agents.size()) {}

bool Parking::meets_obstacle(int member, const Action& action) const {
  for (int other = fleet_.size(); other < fleet_.bodies(); ++other)
    if (fleet_.collides(agents_[member], action, other, *fleet_.obstacle(other))) return true;
  return false;
}

// kNone if the agent cannot stay there.
Stop Parking::station_at(int member, Vertex v) const {
  const Stop stop = stations_.stop_at(v);
  if (stop == kNone || !fleet_[agents_[member]].graph->can_wait(v)) return kNone;
  return meets_obstacle(member, {v, v, now_, kForever}) ? kNone : stations_.station(stop);
}

bool Parking::stand_apart() {
  bool apart = true;
  for (int member = 0; member < int(at.size()); ++member) {
    if (at[member] == kAway) continue;
    const auto stay = [&](int each) { return Action{at[each], at[each], 0, backwards_}; };
    standers_.each_touched(body(member), at[member], at[member], [&](int other) {
      apart &= !fleet_.has_options ||
               fleet_.any_collision(agents_[member], stay(member), agents_[other], stay(other)) < 0;
    });
    standers_.add(member, body(member), at[member]);
    if (const Stop station = station_at(member, at[member]);
        station != kNone && occupants_[station] == kNone)
      occupants_[station] = member, parked_[member] = station;
  }
  return apart;
}

bool Parking::park_all() {
  if (!stand_apart()) return false;
  // Those that cannot wait go first.
  for (const bool can_wait : {false, true})
    for (int member = 0; member < int(at.size()); ++member) {
      if (at[member] == kAway || parked_[member] != kNone) continue;
      if (fleet_[agents_[member]].graph->can_wait(at[member]) != can_wait) continue;
      left_.clear(), involved.clear(), patience_ = kSearchesForAnAgent;
      if (!move_on(member)) return false;
    }
  return true;
}

// Takes the agent to another station, and first those that are in its way.
bool Parking::move_on(int member) {
  left_.emplace(member, parked_[member]), pushing_[member] = true;
  if (!std::count(involved.begin(), involved.end(), member)) involved.push_back(member);
  Route route;
  for (bool changed = true; changed && patience_-- > 0;) {
    std::vector<int> blockers;
    route = way_out(member, blockers);
    changed = route.empty() && std::any_of(blockers.begin(), blockers.end(), [&](int other) {
                return !pushing_[other] && move_on(other);
              });
  }
  pushing_[member] = false;
  if (route.empty()) return false;
  standers_.remove(member, body(member), at[member]);
  standers_.add(member, body(member), at[member] = route.back());
  if (parked_[member] != kNone) occupants_[parked_[member]] = kNone;
  occupants_[parked_[member] = station_at(member, at[member])] = member;
  relocations.push_back({member, std::move(route)});
  return true;
}

Route Parking::way_out(int member, std::vector<int>& blockers) {
  const Graph& own = *fleet_[agents_[member]].graph;
  bool is_clear;
  const auto block = [&](int other) {
    if (other == member || other == kNone) return;
    is_clear = false;
    if (!std::count(blockers.begin(), blockers.end(), other)) blockers.push_back(other);
  };
  const auto may_take = [&](Vertex v, const Arc& arc, int64_t so_far) {
    // A guess, since the timetable may yet delay the move.
    const Tick start = backwards_ ? now_ : Tick(std::min<int64_t>(so_far, kLastTick));
    const Action move{backwards_ ? arc.to : v, backwards_ ? v : arc.to, start, start + arc.ticks};
    if (meets_obstacle(member, move)) return false;
    if (backwards_ && meets_obstacle(member, {arc.to, arc.to, now_, kForever})) return false;
    is_clear = true;
    standers_.each_touched(body(member), move.source, move.target, block);
    if (backwards_) standers_.each_touched(body(member), arc.to, arc.to, block);
    return is_clear;
  };
  const auto is_end = [&](Vertex v) {
    const Stop station = station_at(member, v);
    if (station == kNone || left_.count({member, station})) return false;
    is_clear = stations_.steps().out(stations_.stop_at(v)).size() > 0;
    return block(occupants_[station]), is_clear;
  };
  return router_.search(
      only(at[member]), [&](Vertex v) { return backwards_ ? own.in(v) : own.out(v); }, may_take,
      is_end);
}

}  // namespace mapf
