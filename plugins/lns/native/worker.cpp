#include "worker.hpp"

#include <cmath>

namespace mapf::lns {
namespace {

constexpr double kStopsRedone = 8;  // on average
constexpr double kMostGreed = 2.5;
// In steps. A change of who gives way opens further gains, even if it makes none.
constexpr double kWorthOfAReordering = 0.3;

}  // namespace

const Change& ChangeLog::operator[](size_t i) {
  const std::lock_guard lock(mutex_);
  return changes_[i];
}

bool ChangeLog::append(const Change& change, size_t seen) {
  const auto routes = change.routes.begin();
  Change copy{change.members, {routes, routes + change.members.size()}};
  const std::lock_guard lock(mutex_);
  if (seen != size_) return false;
  changes_.push_back(std::move(copy)), ++size_;
  return true;
}

Worker::Worker(const Trips& trips, std::unique_ptr<Table> reservations,
               const std::vector<Kind>& kinds, bool leads, uint64_t seed, ChangeLog* log)
    : plan(trips),
      table(std::move(reservations)),
      neighborhoods(trips, plan, *table, seed + 1),
      bandit(kinds, leads, trips.is_rich(), table->is_quick(), seed + 2),
      changed(trips.size()),
      tallies(kinds.size()),
      trips_(trips),
      log_(log),
      random_(seed) {}

bool Worker::add(int member, Route route) {
  if (!table->admits(member, route)) return false;
  table->add(member, route), table->settle(member, plan[member], route);
  plan.exchange(member, route);
  return true;
}

void Worker::iterate(double temperature, const Spend& spend) {
  const int index = bandit.draw();
  const Bandit::Arm& arm = bandit.arms[index];
  if (arm.kind == kForeign) return requests.push_back(index);
  const auto& members = neighborhoods.choose(arm.kind, neighborhoods.late_member(), arm.size);
  const uint64_t work = std::exchange(neighborhoods.looks, 0) / 6;
  spend(work);
  repair(index, members, work, temperature, spend);
}

void Worker::repair(int index, const std::vector<int>& members, uint64_t work, double temperature,
                    const Spend& spend) {
  const Spend count = [&](uint64_t amount) { work += amount, spend(amount); };
  const Bandit::Arm& arm = bandit.arms[index];
  group_ = members;
  own_.routes.resize(std::max(own_.routes.size(), group_.size()));
  for (int member : group_) count(2 + plan[member].stops.size() / (arm.is_thorough ? 6 : 10));
  const int64_t allowance = int64_t(-temperature * trips_.step_cost * std::log(random_.fraction()));
  const auto find = [&](int member, int64_t slack, int64_t later_delay, Route& route) {
    return replan(arm, member, arm.is_thorough ? slack + later_delay : slack, route, count);
  };
  int64_t gain = 0;
  bool reorders = false;
  if (replace(allowance, find) && !own_.members.empty() && publish(allowance)) {
    gain = plan.total_delay();
    keep(own_);
    gain = std::max<int64_t>(gain - plan.total_delay(), 0), reorders = own_.members.size() > 1;
  }
  bandit.reward(index, double(gain) / trips_.step_cost + reorders * kWorthOfAReordering, work);
  Tally& tally = tallies[arm.neighborhood];
  ++tally.calls, tally.hits += gain > 0, tally.work += work;
}

// Hides the group's routes, and puts in those that `find(member, slack, later_delay, route)` gives.
// It is told how much delay the group may still gain, and what the later members have. `own_` gets
// the new routes. If one fails, or all together are too late, nothing changes.
template <class Find>
bool Worker::replace(int64_t allowance, Find find) {
  int64_t slack = allowance, later_delay = 0;
  for (int member : group_) later_delay += plan.delay(member), table->hide(member, plan[member]);
  own_.members.clear();
  size_t placed = 0;
  for (; placed < group_.size(); ++placed) {
    const int member = group_[placed];
    Route& route = own_.routes[own_.members.size()];
    const Verdict verdict = find(member, slack, later_delay -= plan.delay(member), route);
    if (verdict == Verdict::kNoRoute) break;
    if (verdict == Verdict::kOldRoute) {
      table->show(member, plan[member]);
    } else {
      slack += plan.delay(member) - plan.delay(member, route), table->add(member, route);
      own_.members.push_back(member);
    }
  }
  if (placed == group_.size() && slack >= 0) return true;
  restore();
  for (; placed < group_.size(); ++placed) table->show(group_[placed], plan[group_[placed]]);
  return false;
}

void Worker::restore() {
  for (size_t i = 0; i < own_.members.size(); ++i) {
    const int member = own_.members[i];
    table->remove(member, own_.routes[i]), table->show(member, plan[member]);
  }
}

// The member's route may be dearer than its old one by `slack`.
Worker::Verdict Worker::replan(const Bandit::Arm& arm, int member, int64_t slack, Route& route,
                               const Spend& spend) {
  const Route& old = plan[member];
  const bool is_first = member == group_[0];
  const size_t clear = is_first || !table->may_be_hit(member) ? old.stops.size()
                                                              : table->first_collision(member, old);
  const bool is_hit = clear < old.stops.size();
  // No search can better a route that is on time.
  if (!is_hit && (plan.delay(member) == 0 || !(is_first || arm.is_thorough)))
    return Verdict::kOldRoute;

  // A route is mended from a little before the trouble.
  size_t kept = is_first && arm.kind == kAgentBased ? neighborhoods.kept : 0;
  if (is_hit)
    kept = size_t(std::max(0.0, clear - 1.0 + kStopsRedone * std::log(random_.fraction())));
  if (table->is_quick()) kept = 0;
  while (kept > 1 && old.stops[kept - 1].vertex == old.stops[kept - 2].vertex) --kept;
  route.stops.assign(old.stops.begin(), old.stops.begin() + (kept > 1 ? kept : 0));

  const int64_t bound = plan.due(member) + plan.delay(member) + slack;
  const Aim aim{Tick(std::clamp<int64_t>(bound, -1, kLastTick)), greed(member, route.stops.size()),
                arm.is_sparse, !arm.is_thorough};
  if (table->plan(member, aim, route, spend))
    return route.stops == old.stops ? Verdict::kOldRoute : Verdict::kNewRoute;
  return is_hit || (is_first && !arm.is_thorough) ? Verdict::kNoRoute : Verdict::kOldRoute;
}

// A new route will be held up about as much as the rest of the old one was. A search that expects
// that need not rule out all the cheaper routes first.
double Worker::greed(int member, size_t kept) {
  const Progress at = trips_[member].progress(plan[member], kept);
  const double least = trips_[member].least_cost(at), step = trips_.step_cost;
  const double held_up = plan[member].cost - least + 2 * step, left = least - at.cost + 10 * step;
  return kMostGreed * random_.fraction() * held_up / left;
}

bool Worker::publish(int64_t allowance) {
  while (log_ && !log_->append(own_, seen)) {
    restore();
    catch_up();
    group_ = own_.members;
    const auto still_fits = [&](int member, int64_t, int64_t, const Route& route) {
      return table->admits(member, route) ? Verdict::kNewRoute : Verdict::kNoRoute;
    };
    if (!replace(allowance, still_fits)) return false;
  }
  return ++seen, true;
}

void Worker::catch_up() {
  for (; log_ && seen < log_->size(); ++seen) {
    other_ = (*log_)[seen];
    for (int member : other_.members) table->hide(member, plan[member]);
    for (size_t i = 0; i < other_.members.size(); ++i)
      table->add(other_.members[i], other_.routes[i]);
    keep(other_);
  }
}

void Worker::keep(Change& change) {
  for (size_t i = 0; i < change.members.size(); ++i) {
    const int member = change.members[i];
    table->settle(member, plan[member], change.routes[i]);
    plan.exchange(member, change.routes[i]);
    changed[member] = true;
  }
}

}  // namespace mapf::lns
