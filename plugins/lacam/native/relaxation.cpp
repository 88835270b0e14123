#include "relaxation.hpp"

#include "goals.hpp"

namespace mapf {
namespace {

// At the root of 2, discs in the open can always move between neighbouring stations.
constexpr double kSpacings[] = {1, 1, 1.42, 1.42, 1, 1, 1.2, 1.7};
constexpr int kOrderlyAttempts = 4;
// A station that blocks a road may be replaced by another that does.
constexpr int kRoundsOfClearing = 4;
// Later attempts also leave some places out at random.
constexpr uint64_t kOddsAgainstOmission = 5;
// However late the releases are, the steps until the last are at most those of so many trips.
constexpr int64_t kTripsUntilTheLastEntry = 4;

}  // namespace

PointRelaxation::PointRelaxation(Fleet& fleet, std::vector<int> agents)
    : fleet_(fleet), agents_(std::move(agents)), roads_(all_roads(fleet, agents_)) {}

std::unique_ptr<PointRelaxation> PointRelaxation::of(Fleet& fleet, const std::vector<int>& agents,
                                                     uint64_t seed, int attempt,
                                                     std::vector<int>& blocked) {
  require(!agents.empty(), "there are no agents");
  require(attempt >= 0, "an attempt must not be negative");
  std::unique_ptr<PointRelaxation> made(new PointRelaxation(fleet, agents));
  made->goals_ = choose_goals(fleet, agents, square_side(fleet, made->roads_));
  if (made->goals_.empty()) return nullptr;
  made->choose_stations(seed, attempt);
  if (made->stations_->empty() || !made->park(attempt % 2, blocked)) return nullptr;
  for (int member = 0; member < int(agents.size()); ++member)
    if (!made->add_tour(member)) return nullptr;
  made->delay_entries();
  return made;
}

// Where lanes run side by side, clearing them costs more room than it gains. So not all attempts
// do.
void PointRelaxation::choose_stations(uint64_t seed, int attempt) {
  std::vector<Vertex> allowed = candidates(seed, attempt);
  for (int rounds = attempt % 3 ? kRoundsOfClearing : 0;; --rounds) {
    stations_.emplace(fleet_, agents_, roads_, allowed, kSpacings[attempt % std::size(kSpacings)]);
    if (!rounds || stations_->empty()) return;
    const std::vector<Place> roadblocks = stations_->roadblocks();
    if (roadblocks.empty()) return;
    const auto blocks = [&](Vertex v) {
      return std::binary_search(roadblocks.begin(), roadblocks.end(), roads_.place(v));
    };
    allowed.erase(std::remove_if(allowed.begin(), allowed.end(), blocks), allowed.end());
  }
}

const Journey& PointRelaxation::trip(int member) const {
  static const Journey plain{};
  return fleet_.has_options ? fleet_.trip(agents_[member]) : plain;
}

// First come the vertices that agents need while others are on the move. Of the rest, starts and
// goals save parking, while junctions and dead ends give the most room to pass.
std::vector<Vertex> PointRelaxation::candidates(uint64_t seed, int attempt) const {
  enum Rank { kErrand, kFirst, kSecond, kOther };
  const auto [of_ends, of_junctions] =
      attempt % 2 ? std::pair(kSecond, kFirst) : std::pair(kFirst, kSecond);
  std::vector<Rank> ranks(roads_.size(), kOther);
  const auto promote = [&](Vertex v, Rank rank) { ranks[v] = std::min(ranks[v], rank); };
  for (Vertex v = 0; v < roads_.size(); ++v)
    if (roads_.out(v).size() != 2) promote(v, of_junctions);
  for (int member = 0; member < int(agents_.size()); ++member) {
    const Journey& own = trip(member);
    for (Vertex v : own.via) promote(v, kErrand);
    promote(fleet_[agents_[member]].start, own.release ? kErrand : of_ends);
    if (goals_[member] != kAway) promote(goals_[member], own.leaves ? kErrand : of_ends);
  }
  std::vector<std::tuple<Rank, uint64_t, Vertex>> ranked;
  const bool is_random = attempt >= kOrderlyAttempts;
  for (Vertex v = 0; v < roads_.size(); ++v) {
    const uint64_t drawn = is_random ? mix(mix(seed) + pack(attempt, roads_.place(v))) : 1;
    if (ranks[v] == kErrand || attempt % 4 < 2 || drawn % kOddsAgainstOmission)
      ranked.emplace_back(ranks[v], drawn, v);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Vertex> vertices;
  for (const auto& [rank, drawn, v] : ranked) vertices.push_back(v);
  return vertices;
}

// Idle agents that must keep off the others' goals come out of dead ends, but in a crowd they push
// back against agents that are home. So only every other attempt `clears_goals`.
bool PointRelaxation::park(bool clears_goals, std::vector<int>& blocked) {
  std::vector<Vertex> starts, goals;
  for (int member = 0; member < int(agents_.size()); ++member) {
    starts.push_back(trip(member).release ? kAway : fleet_[agents_[member]].start);
    goals.push_back(trip(member).leaves ? kAway : goals_[member]);
  }
  const auto parks = [&](Parking& parking) {
    if (parking.park_all()) return true;
    for (int member : parking.involved) blocked.push_back(agents_[member]);
    return false;
  };
  if (!parks(first_.emplace(fleet_, agents_, *stations_, starts, false)) ||
      !parks(last_.emplace(fleet_, agents_, *stations_, goals, true)))
    return false;
  std::vector<bool> needed(graph().size());
  const auto need = [&](Stop stop) { needed[stop] = true; };
  for (Vertex goal : goals)
    if (goal != kAway) stations_->each_in_the_way(goal, goal, need);
  for (const auto& [member, route] : last_->relocations)
    for (size_t i = 1; i < route.size(); ++i) {
      stations_->each_in_the_way(route[i], route[i], need);
      stations_->each_in_the_way(route[i], route[i - 1], need);
    }
  for (Vertex v : last_->at)
    if (v != kAway && !clears_goals) needed[stations_->stop_at(v)] = false;
  for (Stop stop = 0; stop < graph().size(); ++stop)
    if (!needed[stop]) resting_stops_.push_back(stop);
  return true;
}

// To the resting stops, if the target is kNone.
Distances PointRelaxation::table(const ClosedArcs& closed, Stop target) {
  Distances& known = tables_[{closed, target}];
  if (known) return known;
  return known = std::make_shared<std::vector<Tick>>(price_table(
             graph(), closed, target == kNone ? resting_stops_ : std::vector{target},
             graph().longest, [](const Arc& arc) { return arc.ticks; }, fleet_.budget));
}

bool PointRelaxation::add_tour(int member) {
  const Journey& own = trip(member);
  const Graph& roads = own_graph(member);
  const Vertex start = fleet_[agents_[member]].start;
  Tour& tour = tours.emplace_back();
  tour.start = stations_->anchor(roads, own.release ? start : first_->at[member], false);
  tour.closed = stations_->closed(roads), tour.leaves = own.leaves;
  tour.poses = stations_->poses(), tour.first_pose = own.release ? start : first_->at[member];
  std::vector<Errand>& errands = errands_.emplace_back();
  for (Leg leg = own.leg_on_reaching(start, 0); leg < own.last_leg(); ++leg)
    errands.push_back({own.via[leg], stations_->anchor(roads, own.via[leg], true)});
  if (own.leaves)
    errands.push_back({goals_[member], stations_->anchor(roads, goals_[member], true)});
  std::vector<Stop> ends{tour.start};
  for (const Errand& errand : errands) ends.push_back(errand.stop);
  if (std::count(ends.begin(), ends.end(), kNone)) return false;
  if (!own.leaves)
    ends.push_back(goals_[member] == kAway ? kNone : stations_->stop_at(last_->at[member]));
  tour.guide.legs.resize(ends.size() - 1);
  for (Leg leg = tour.last_leg(), beyond = 0; leg >= 0; --leg) {
    tour.guide.legs[leg] = {table(tour.closed, ends[leg + 1]), beyond};
    if ((beyond = tour.guide(leg, ends[leg])) >= kLastTick) return false;
  }
  return true;
}

void PointRelaxation::delay_entries() {
  int64_t steps = 1, last_release = 0;
  for (int member = 0; member < int(tours.size()); ++member) {
    const Tour& tour = tours[member];
    steps = std::max<int64_t>(steps, tour.guide(0, tour.start) / graph().shortest);
    last_release = std::max<int64_t>(last_release, trip(member).release.value_or(0));
  }
  const int64_t ticks =
      std::max(stations_->shortest, last_release / kTripsUntilTheLastEntry / steps);
  for (int member = 0; member < int(tours.size()); ++member)
    if (const auto release = trip(member).release) tours[member].entry = int32_t(*release / ticks);
}

}  // namespace mapf
