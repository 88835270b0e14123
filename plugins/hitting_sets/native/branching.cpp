// How the delay solver finds what to decide next, and makes new variables.
#include "delay_solver.hpp"
#include "head_on.hpp"

namespace mapf::delays {
namespace {
// Sweeps are paid for in proportion to the work of the decisions that they might have saved.
constexpr uint64_t kCreditOfWork = 2, kLeastPrice = 12'000, kMostPrice = 2'000'000;
}  // namespace

// The most active split of which the paths break both sides, or -1.
int DelaySolver::broken_split() {
  int found = -1;
  for (int agent : asked_) {
    each_contested(*agents_[agent], [&](Literal literal) {
      if (found < 0 || clauses_.activity(literal / 2) > clauses_.activity(found))
        found = literal / 2;
    });
  }
  fleet_.budget.spend(1 + asked_.size() / 4);
  return found;
}

std::optional<Overlap> DelaySolver::overlap(const Agent& a, const Agent& b) {
  const Route &first = *a.route, &second = *b.route;
  fleet_.budget.spend(1 + first.steps.size() / 512);
  if (!first.trace.may_meet(second.trace)) return std::nullopt;
  return overlaps_.get({a.routes.agent, first.number, b.routes.agent, second.number},
                       [&] { return deepest_overlap(fleet_, a.walk(), b.walk()); });
}

// A split for a collision of the agents that may be delayed least, or -1 if no paths collide.
int DelaySolver::new_split() {
  std::vector<int> order = asked_;
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return most_[a] < most_[b]; });
  for (int a : order) {
    Agent& mine = *agents_[a];
    if (mine.is_clear) continue;
    fleet_.budget.spend(order.size() / 32);
    for (int b : order) {
      if (a == b || mine.clear_of[b]) continue;
      Agent& theirs = *agents_[b];
      if (const auto found = overlap(mine, theirs)) return add_split(a, b, *found);
      mine.clear_of[b] = theirs.clear_of[a] = true;
    }
    mine.is_clear = true;
  }
  return -1;
}

int DelaySolver::add_split(int a, int b, Overlap overlap) {
  const Pair<Walk> walks{agents_[a]->walk(), agents_[b]->walk()};
  if (auto sides = split_in_a_corridor(fleet_, walks, overlap, {most_[a], most_[b]}))
    return ++corridors, add_variable({a, b}, std::move(*sides));
  // The split should still serve when later questions allow more.
  const auto delay = [&](int agent) {
    return Tick(
        std::min<int64_t>(2 * int64_t(most_[agent]) + fleet_[agent].graph->shortest, kLastTick));
  };
  const Pair<const Routes*> routes{&agents_[a]->routes, &agents_[b]->routes};
  return add_variable({a, b}, split(fleet_, routes, overlap, {delay(a), delay(b)}));
}

// Both agents' paths must break their sides.
int DelaySolver::add_variable(Pair<int> agents, Pair<Bans> sides) {
  for (int i : {0, 1}) {
    Agent& own = *agents_[agents[i]];
    const int side = int(own.literals.size());
    own.literals.push_back(Literal(sides_.size()));
    own.stock.add_side(sides[i]);
    own.broken.flip(side), own.wanted.flip(side);
    sides_.push_back({agents[i], side, std::move(sides[i])});
  }
  return clauses_.add_variable();
}

bool DelaySolver::decide(int split) {
  const int a = sides_[2 * split].agent, b = sides_[2 * split + 1].agent;
  if (const int wider = barrier_split(a, b); wider >= 0) split = wider;
  const auto to_spare = [&](Literal literal) {
    const int agent = sides_[literal].agent;
    return most_[agent] - agents_[agent]->route->delay;
  };
  const int last = clauses_.last_value(split);
  clauses_.decide(2 * split + (last >= 0 ? last : to_spare(2 * split + 1) > to_spare(2 * split)));
  ++decisions;
  return true;
}

// A split between barriers, of which the two agents' paths break both; or -1.
int DelaySolver::barrier_split(int a, int b) {
  if (a > b) std::swap(a, b);
  Encounter& encounter = encounters_[pack(a, b)];
  encounter.credit += kCreditOfWork * std::exchange(uncredited_, 0) + extra_credit_;
  if (encounter.credit >= kLeastPrice << encounter.failures) sweep(encounter, {a, b});
  for (int split : encounter.splits)
    if (is_broken(2 * split) && is_broken(2 * split + 1)) return split;
  if (!encounter.barriers) return -1;
  auto sides = encounter.barriers->split({&agents_[a]->route->steps, &agents_[b]->route->steps});
  if (!sides) return -1;
  ++barriers;
  return encounter.splits.emplace_back(add_variable({a, b}, std::move(*sides)));
}

// Sweeps again if this question allows delays that the last sweep left out.
void DelaySolver::sweep(Encounter& encounter, Pair<int> agents) {
  std::optional<Barriers>& known = encounter.barriers;
  const uint64_t effort = std::min(std::exchange(encounter.credit, 0), kMostPrice);
  const Pair<const Routes*> routes{&agents_[agents[0]]->routes, &agents_[agents[1]]->routes};
  const auto steady = [&](int side, Tick margin) {
    const Tick most = std::min(most_[agents[side]] + margin, routes[side]->greatest_delay());
    agents_[agents[side]]->routes.widen(most);
    return Barriers::steady_delay(*routes[side], most);
  };
  if (known && known->is_complete && steady(0, 0) <= known->most[0] &&
      steady(1, 0) <= known->most[1])
    return;
  // Barriers should still serve when later questions allow more, unless that is too dear.
  const Tick margin = fleet_.graph().shortest >> encounter.failures / 2;
  if (known) barrier_bytes_ -= known->bytes();
  known.emplace(fleet_, routes, Pair<Tick>{steady(0, margin), steady(1, margin)}, effort);
  barrier_bytes_ += known->bytes();
  encounter.failures += !known->is_complete;
}

}  // namespace mapf::delays
