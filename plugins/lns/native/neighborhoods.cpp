#include "neighborhoods.hpp"

namespace mapf::lns {
namespace {

constexpr size_t kStepsForEachPasser = 6;
// A walk would rather lose this many steps than meet a further member.
constexpr int64_t kStepsOfABlocker = 4;
constexpr size_t kSpareStepsOfAWalk = 64;

}  // namespace

// The later of two, so that long delays get more attention but short ones are not starved.
int Neighborhoods::late_member() {
  int member = random_.below(trips_.size());
  while (plan_.delay(member) == 0) member = member ? member - 1 : trips_.size() - 1;
  const int rival = random_.below(trips_.size());
  return plan_.delay(rival) > plan_.delay(member) ? rival : member;
}

const std::vector<int>& Neighborhoods::choose(Kind kind, int member, size_t size) {
  size_ = std::min<size_t>(size, trips_.size());
  group_.assign(1, member), kept = 0;
  if (kind == kAgentBased && plan_.delay(member)) take_blockers(member);
  if (kind == kIntersection) take_passers(member);
  while (kind == kRandom && group_.size() < size_) take(random_.below(trips_.size()));
  // An agent gains from the removal of its blockers only if it goes before them.
  for (size_t first = kind == kAgentBased; first + 1 < group_.size(); ++first)
    std::swap(group_[first], group_[first + random_.below(group_.size() - first)]);
  return group_;
}

bool Neighborhoods::is_new(int member) const {
  return std::find(group_.begin(), group_.end(), member) == group_.end();
}

void Neighborhoods::take(int member) {
  if (group_.size() < size_ && is_new(member)) group_.push_back(member);
}

bool Neighborhoods::is_blocked(int member, const Action& action) {
  found_.clear(), ++looks;
  table_.find_blockers(member, action, found_);
  return std::any_of(found_.begin(), found_.end(), [&](int other) { return is_new(other); });
}

void Neighborhoods::take_blockers(int member, const Action& action) {
  if (is_blocked(member, action))
    for (int other : found_) take(other);
}

// Leaves the member's route while there is still something to gain, and heads for a cheaper end,
// dodging where it can. Whoever is in the way then, or crosses the goal afterwards, is a blocker.
void Neighborhoods::take_blockers(int member) {
  const Trip& trip = trips_[member];
  const Route& route = plan_[member];
  Progress at = branching_point(member);
  const Tick least = trip.least_cost(at);
  // The lower of two, since large gains are the ones that pay for the blockers' losses.
  const int drawn = random_.below(route.cost - least);
  const Tick aim = least + std::min(drawn, random_.below(route.cost - least));
  const auto take_at_goal = [&](Vertex goal, Tick tick) {
    if (route.rests) take_blockers(member, {goal, goal, tick, kForever});
  };
  if (trip.goal != kNone && !trip.journey->fuel) take_at_goal(trip.goal, aim);
  take_blockers(member, {at.stop.vertex, at.stop.vertex, at.stop.tick, at.stop.tick});
  for (size_t steps = 2 * route.stops.size() + kSpareStepsOfAWalk; steps && group_.size() < size_;
       --steps) {
    if (trip.ticks_left(at.leg, at.stop.vertex) == 0)
      return take_at_goal(at.stop.vertex, trip.journey->fuel ? at.stop.tick : aim);
    const Progress next = next_step(member, at, aim);
    if (next.stop.vertex == kNone) return;
    take_blockers(member, {at.stop.vertex, next.stop.vertex, at.stop.tick, next.stop.tick});
    at = next;
  }
}

// Any point of a late member's route from which it could still do better.
Progress Neighborhoods::branching_point(int member) {
  const Trip& trip = trips_[member];
  const Route& route = plan_[member];
  size_t hopeful = 0;
  for (Progress at = trip.progress(route, 0); hopeful < route.stops.size(); ++hopeful)
    if (trip.least_cost(at = trip.after(at, route.stops[hopeful])) >= route.cost) break;
  const size_t last = random_.below(std::max<size_t>(hopeful, 1));
  return trip.progress(route, kept = last ? last + 1 : 0);
}

// Its vertex is kNone if every step is too late.
Progress Neighborhoods::next_step(int member, const Progress& at, Tick aim) {
  const Trip& trip = trips_[member];
  const Vertex from = at.stop.vertex;
  const Tick tick = at.stop.tick;
  std::pair<int64_t, uint64_t> best{INT64_MAX, 0};
  Progress chosen{{kNone, 0}, 0, 0};
  const auto consider = [&](Arc arc) {
    const Stop stop{arc.to, tick + arc.ticks};
    const Progress next = trip.after(at, stop);
    const Tick cost = trip.least_cost(next);
    if (cost > aim || cost > best.first || stop.tick >= kLastTick) return;
    std::pair<int64_t, uint64_t> rank{cost, random_.bits()};
    if (!(rank < best)) return;
    if (is_blocked(member, {from, arc.to, tick, stop.tick}))
      rank.first += kStepsOfABlocker * trips_.step_cost;
    if (rank < best) best = rank, chosen = next;
  };
  for (const Arc arc : trip.graph->out(from)) consider(arc);
  if (trip.graph->can_wait(from) && !trip.journey->fuel) consider({from, trips_.step_ticks});
  return chosen;
}

// Those who pass near a point of the member's route at about the same time.
void Neighborhoods::take_passers(int member) {
  const std::vector<Stop>& stops = plan_[member].stops;
  auto [v, tick] = stops[random_.below(stops.size())];
  const Tick step = trips_.step_ticks;
  for (size_t steps = 0; steps < kStepsForEachPasser * size_ && group_.size() < size_; ++steps) {
    if (const Arcs arcs = trips_[member].graph->out(v); arcs.size())
      v = arcs[random_.below(arcs.size())].to;
    const Tick when = std::max(0, tick + (random_.below(5) - 2) * step);
    take_blockers(member, {v, v, when, when + step - 1});
  }
}

}  // namespace mapf::lns
