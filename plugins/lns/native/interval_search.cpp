#include "interval_search.hpp"

namespace mapf::lns {
namespace {

// Effort is counted in sixteenths of a unit of work.
constexpr uint64_t kEffortOfAUnit = 16, kEffortOfAMove = 2, kEffortOfACheck = 8;
constexpr uint64_t kEffortBetweenPolls = 1 << 15;
constexpr size_t kMostVisits = 1 << 21, kVisitsForAStep = 15, kSpareSteps = 20;
constexpr int64_t kKeysInAStep = 100, kKeysInAGreedyStep = 8;

}  // namespace

bool IntervalSearch::plan(int member, Aim aim, Route& route, const Spend& spend) {
  trip_ = aim.is_sparse ? &trips_.sparse(member) : &trips_[member];
  const Journey& journey = *trip_->journey;
  fuel_ = journey.fuel.get();
  bound_ = std::min(aim.bound, kLastTick - 1);
  latest_ = std::min(journey.deadline, fuel_ ? kLastTick - 1 : bound_);
  // Under further bans it keeps to its earlier route where it can, so as not to meet new ones.
  if (schedule_.bans.empty()) seed_ = random_.bits();
  effort_ = 2 * kEffortOfAUnit;
  const Progress from = trip_->progress(route, route.stops.size());
  cheapest_ = trip_->least_cost(from);
  const Tick finish = cheapest_ > bound_ ? kForever : earliest_finish(from);
  bool found = false;
  if (finish <= latest_) {
    set_order(finish, aim.greed);
    open_.clear(key_of(0, 0)), last_visit_.clear();
    const auto [v, tick] = from.stop;
    const Tick until = journey.release && route.stops.empty() ? latest_ : tick;
    visits_.assign(1, {kAway, from.leg, tick, until, fuel_ ? from.cost : 0, 0, kNone, kNone});
    put_off({0, {v, 0}, tick, false}, tick);
    const size_t steps = (cheapest_ - from.cost) / trips_.step_cost + kSpareSteps;
    const size_t most = std::min(aim.is_hasty ? kVisitsForAStep * steps : kMostVisits, kMostVisits);
    for (Move move; !found && visits_.size() < most && open_.pop(move);) {
      found = take(move);
      if (effort_ > kEffortBetweenPolls) spend(std::exchange(effort_, 0) / kEffortOfAUnit);
    }
  }
  spend(effort_ / kEffortOfAUnit);
  if (found) trace_back(route);
  return found;
}

void IntervalSearch::set_order(Tick finish, double greed) {
  least_ = fuel_ ? cheapest_ : std::max(finish, cheapest_);
  greed_ = int64_t(std::min(greed, 8.0) * (1 << kGreedBits));
  const int64_t width =
      (int64_t(trips_.step_cost) << kGreedBits) / (greed_ ? kKeysInAGreedyStep : kKeysInAStep);
  for (shift_ = greed_ ? 0 : kGreedBits; int64_t(2) << shift_ <= width;) ++shift_;
  gap_ = greed_ ? 0 : keys_in(least_ - cheapest_) + 2;
}

// A tick before which no move can end on the goal for good. The closer this bound, the more often
// the search can head straight for the goal and wait near it.
Tick IntervalSearch::earliest_finish(const Progress& from) {
  const Vertex goal = trip_->goal;
  if (goal == kNone || trip_->journey->leaves) return 0;
  const Tick vacant = schedule_.vacant_from(trip_->agent, goal);
  if (vacant > latest_ ||
      vacant + trips_.step_ticks < from.stop.tick + trip_->ticks_left(from.leg, from.stop.vertex) ||
      goal == from.stop.vertex)
    return vacant;
  Tick earliest = latest_ + 1;
  for (const Arc arc : trip_->graph->in(goal))
    for (Tick tick = std::max(vacant - arc.ticks, 0); tick < earliest - arc.ticks;) {
      effort_ += 2 * kEffortOfACheck;
      const Tick next =
          std::max(schedule_.next_start({trip_->agent, arc.to, arc.to, 0}, tick),
                   schedule_.next_start({trip_->agent, arc.to, goal, arc.ticks}, tick));
      if (next == tick) earliest = tick + arc.ticks;
      tick = next;
    }
  return earliest;
}

inline IntervalSearch::Visit IntervalSearch::after(const Move& move) const {
  const Visit& from = visits_[move.from];
  const auto [to, ticks] = move.arc;
  const Tick fuel = from.fuel + (fuel_ && move.from ? fuel_->duration(from.vertex, to) : 0);
  return {to,
          trip_->journey->leg_on_reaching(to, from.leg),
          move.departure + ticks,
          0,
          fuel,
          move.departure,
          move.from,
          last_visit_[to]};
}

// Up to which tick an earlier visit makes this one needless; less than its own tick if none does.
inline Tick IntervalSearch::covered_until(const Visit& visit) const {
  for (int32_t i = visit.previous; i != kNone; i = visits_[i].previous) {
    const Visit& known = visits_[i];
    if (known.tick > visit.tick || known.leg != visit.leg || known.fuel > visit.fuel) continue;
    if (known.until >= visit.tick) return known.until;
    if (known.tick > schedule_.horizon && schedule_.bans.empty()) return kForever;
  }
  return -1;
}

inline bool IntervalSearch::is_better_arrival(const Visit& visit) const {
  for (int32_t i = visit.previous; i != kNone; i = visits_[i].previous)
    if (visits_[i].until == visit.until && visits_[i].leg == visit.leg) return true;
  return false;
}

// Of two moves with one key, that with the greater `tie` of 0 or 1 is taken later.
inline void IntervalSearch::open(const Move& move, const Visit& visit, int64_t tie) {
  Tick left = trip_->ticks_left(visit.leg, visit.vertex), cost = visit.tick + left;
  if (cost > latest_) return;
  if (fuel_) left = trip_->cost_left(visit.leg, visit.vertex), cost = visit.fuel + left;
  if (cost <= bound_) open_.push(key_of(cost, left) + tie, move);
}

// Opens the move again, put off by whole waits until at least that tick.
inline void IntervalSearch::put_off(const Move& move, Tick departure) {
  const Visit& from = visits_[move.from];
  if (departure > latest_) return;
  if (const Tick wait = trip_->graph->wait; wait > 1 && move.from)
    departure = from.tick + (departure - from.tick + wait - 1) / wait * wait;
  if (departure > from.until) return;
  const Move later{move.from, move.arc, departure, false};
  open(later, after(later), 1);
}

inline void IntervalSearch::expand(int32_t index) {
  const Visit from = visits_[index];
  const Journey& journey = *trip_->journey;
  const Vertex waypoint = from.leg < journey.last_leg() ? journey.via[from.leg] : kNone;
  const Guide::Stage& stage = trip_->ticks_left.legs[from.leg];
  const Tick *const distances = stage.table->data(), beyond = stage.beyond;
  const Tick ticks_to_spare = latest_ - from.tick - beyond, here = distances[from.vertex];
  const Arcs arcs = trip_->graph->out(from.vertex);
  effort_ += arcs.size();
  // The move that is opened last is tried first, so they begin anywhere.
  size_t next = (mix(seed_ + from.vertex) >> 32) * arcs.size() >> 32;
  for (size_t count = arcs.size(); count--; next = next + 1 == arcs.size() ? 0 : next + 1) {
    const Arc arc = arcs[next];
    const Tick distance = distances[arc.to], tick = from.tick + arc.ticks;
    if (distance + arc.ticks > ticks_to_spare) continue;
    const Move move{index, arc, from.tick, false};
    const bool is_second_choice =
        distance + arc.ticks > here || (distance && trips_.intrudes(arc.to, tick));
    if (fuel_ || arc.to == waypoint) {
      open(move, after(move), is_second_choice);
      continue;
    }
    const Tick covered = covered_until({arc.to, from.leg, tick, 0, 0, 0, 0, last_visit_[arc.to]});
    if (covered < tick)
      open_.push(key_of(tick + distance + beyond, distance + beyond) + is_second_choice, move);
    else if (covered - arc.ticks < from.until && covered != kForever)
      put_off(move, covered + 1 - arc.ticks);
  }
}

// True if the move ends the trip.
bool IntervalSearch::take(const Move& move) {
  effort_ += kEffortOfAMove;
  const Visit& from = visits_[move.from];
  const auto [to, ticks] = move.arc;
  Visit visit = after(move);
  if (const Tick covered = covered_until(visit); covered >= visit.tick)
    return put_off(move, covered + 1 - ticks), false;

  // What happens there once it is too late to go on does not matter.
  const Tick left = trip_->ticks_left(visit.leg, to), useful = left ? latest_ - left : kForever;
  const UntimedAction action{trip_->agent, move.from ? from.vertex : to, to, ticks};
  const auto [departure, until] = schedule_.opening(action, move.departure, useful);
  effort_ += kEffortOfACheck * (trips_.fleet.discs ? 4 : 1);
  if (departure != move.departure) return put_off(move, departure), false;
  visit.until = until == useful ? kForever : until;
  const bool ends = !left && (visit.until == kForever || trip_->journey->leaves);
  if (!trip_->graph->can_wait(to)) {
    const Tick last = schedule_.free_until(action, departure, std::min(from.until, latest_));
    visit.until = std::min(visit.until, last + ticks);
  }

  // While the goal is taken many moves tie, and an interval may be reached late first. Better
  // arrivals there come after the ties, earliest first, or it would be searched again and again.
  if (!ends && !move.is_deferred && !fuel_ && visit.tick + left < least_ &&
      is_better_arrival(visit)) {
    const int64_t later = greed_ ? 2 * kKeysInAGreedyStep : keys_in(visit.tick + left - cheapest_);
    return open_.push(key_of(least_, left) + 2 + later, {move.from, move.arc, departure, true}),
           false;
  }

  put_off(move, visit.until + 1 - ticks);
  last_visit_.set(to, int32_t(visits_.size()));
  visits_.push_back(visit);
  if (!ends) expand(int32_t(visits_.size() - 1));
  return ends;
}

void IntervalSearch::trace_back(Route& route) const {
  const Visit& last = visits_.back();
  route.cost = trip_->journey->fuel ? last.fuel : last.tick;
  route.rests = !trip_->journey->leaves;
  const bool enters = route.stops.empty() && trip_->journey->release;
  if (!route.stops.empty()) route.stops.pop_back();
  const size_t kept = route.stops.size();
  Tick leaves = last.tick;
  for (const Visit* visit = &last; visit->parent != kNone; visit = &visits_[visit->parent]) {
    // An agent that has not entered yet waits off the map, where it is in nobody's way.
    const bool waits = visit->parent ? trip_->graph->can_wait(visit->vertex) : !enters;
    const Tick arrives = waits ? visit->tick : leaves;
    if (leaves > arrives) route.stops.push_back({visit->vertex, leaves});
    route.stops.push_back({visit->vertex, arrives});
    leaves = arrives - (visit->tick - visit->departure);
  }
  std::reverse(route.stops.begin() + kept, route.stops.end());
}

}  // namespace mapf::lns
