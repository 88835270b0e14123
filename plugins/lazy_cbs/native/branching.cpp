// Chooses the next decision: first on what caused the latest conflicts, then on a collision.
#include "corridors.hpp"
#include "nogood_search.hpp"
#include "rectangles.hpp"

namespace mapf::learning {
namespace {

// A literal is active until its score falls this far below that of one in the latest conflict.
constexpr int kActiveRange = 100;
constexpr int kLeastPatience = 16;
constexpr int kMostExtraPatience = 200;
constexpr Tick kMostLayers = 20'000;

}  // namespace

bool NogoodSearch::branch() {
  const Collision* collision = hottest_collision();
  if (collision && collision->b >= theory.fleet.size()) return theory.keep_clear(*collision), true;
  if (collision && split_by_mutexes(collision->a, collision->b)) return true;
  if (decide_active_literal() || admit_delay()) return true;
  if (const Literals* together = splits.broken()) return split(*together), true;
  if (collision && !pauses_at(collision->a, collision->b)) split(*collision);
  return collision;
}

void NogoodSearch::decide(Literal literal) {
  ++counts_.decisions;
  clauses_.open_level();
  clauses_.choose(literal);
}

// One with a moving obstacle, or else the earliest one of the agents that were last in a conflict.
const Occupancy::Collision* NogoodSearch::hottest_collision() {
  const auto rank = [&](const Collision& each) {
    const auto [older, newer] = std::minmax(last_conflict_[each.a], last_conflict_[each.b]);
    return std::tuple(each.b >= theory.fleet.size(), older, newer,
                      -std::max(each.of_a.first, each.of_b.first));
  };
  const Collision* best = nullptr;
  for (const Collision& each : theory.occupancy.collisions())
    if (theory.present(each.a) && theory.present(each.b) && (!best || rank(each) > rank(*best)))
      best = &each;
  theory.fleet.budget.spend(2 + (theory.occupancy.collisions().size() + asked_.size()) / 16);
  return best;
}

// Decides it the way of the current routes, so that only a collision or a bound makes them change.
bool NogoodSearch::decide_active_literal() {
  Activity& activity = clauses_.activity;
  for (; !activity.empty() && activity[activity.top()] * kActiveRange >= activity.unit();
       activity.pop()) {
    const Literal literal = positive(activity.top());
    const int agent = theory.agent(literal);
    if (!clauses_.open(literal) || (agent != kNone && !theory.present(agent))) continue;
    if (agent != kNone && theory.follows(literal)) return decide(literal), true;
    if (agent == kNone || theory.is_delay(literal)) return decide(negated(literal)), true;
  }
  return false;
}

// Pays for a route that is later than the literals admit so far.
bool NogoodSearch::admit_delay() {
  Literal best = kNoLiteral;
  for (int agent : asked_) {
    if (!theory.present(agent)) continue;
    const Literal literal = theory.late(agent, theory.delay(agent) - 1);
    if (clauses_.holds(literal)) continue;
    if (best == kNoLiteral || last_conflict_[agent] > last_conflict_[theory.agent(best)])
      best = literal;
  }
  if (best != kNoLiteral) decide(best);
  return best != kNoLiteral;
}

// Either the two get routes that avoid each other, or one of them must be later.
bool NogoodSearch::split_by_mutexes(int a, int b) {
  Patience& patience = patience_[pack(std::min(a, b), std::max(a, b))];
  if (std::exchange(patience.last_conflict, counts_.conflicts) == counts_.conflicts ||
      ++patience.seen < kLeastPatience + patience.extra)
    return false;
  patience.seen = 0;
  Delays delays{theory.least_delay(a), theory.least_delay(b)};
  if (theory.delay(a) > delays[0] || theory.delay(b) > delays[1]) return false;
  const std::optional<Mutexes::Verdict> verdict = examine(a, b, delays, nullptr);
  if (!verdict || verdict->possible()) {
    patience.extra = std::min<uint64_t>(patience.extra * 3 / 2 + 2, kMostExtraPatience);
    for (int side = 0; verdict && side < 2; ++side) {
      const int agent = side ? b : a;
      theory.suggest(agent, {verdict->routes[side], theory.travellers[agent].trip.leaves});
    }
    return verdict.has_value();
  }
  ++counts_.mutexes;
  Literals together = verdict->blamed;
  // Where delays alone are to blame, the same will happen at the next delays.
  const bool of_delays = theory.only_delays(together);
  patience =
      of_delays ? Patience{kLeastPatience} : Patience{0, patience.extra / 2, counts_.conflicts};
  if (of_delays && delays[0] + delays[1] >= kLongDelay) delays = stretch(a, b, delays, together);
  const Literals in_time = negated({theory.late(a, delays[0]), theory.late(b, delays[1])});
  together.insert(together.end(), in_time.begin(), in_time.end());
  clauses_.add(negated(together), of_delays ? Clauses::kForGood : Clauses::kLemma);
  if (clauses_.open(in_time[0]) && clauses_.open(in_time[1]) && theory.at_rest())
    decide(in_time[0]);
  return true;
}

std::optional<Mutexes::Verdict> NogoodSearch::examine(int a, int b, Delays delays,
                                                      const Literals* only) {
  const Span ticks{std::min(theory.travellers[a].release(), theory.travellers[b].release()) - 1,
                   std::max(theory.distance(a) + delays[0], theory.distance(b) + delays[1])};
  if (ticks.second - ticks.first > kMostLayers) return std::nullopt;
  const Layers ours = theory.unroll(a, delays[0], ticks, only);
  return mutexes_.examine(ours, theory.unroll(b, delays[1], ticks, only), ticks.first);
}

// The longest delays, up to twice their sum, at which the two still cannot pass, as in a corridor.
NogoodSearch::Delays NogoodSearch::stretch(int a, int b, Delays delays, const Literals& blamed) {
  const Tick most = 2 * (delays[0] + delays[1]);
  for (int side : {delays[0] > delays[1], delays[0] <= delays[1]}) {
    // Gallop until the two can pass, then bisect.
    for (Tick step = 1, end = most + 1; delays[side] + 1 < end; step *= 2) {
      Delays longer = delays;
      longer[side] = std::min(delays[side] + step, (delays[side] + end) / 2);
      const std::optional<Mutexes::Verdict> verdict = examine(a, b, longer, &blamed);
      if (verdict && !verdict->possible()) {
        delays = longer, ++counts_.stretched;
      } else {
        end = longer[side];
      }
    }
  }
  return delays;
}

bool NogoodSearch::pauses_at(int a, int b) {
  Showing& showing = showings_[pack(std::min(a, b), std::max(a, b))];
  if (++showing.splits < showing.due || !least_splits_ || showing.splits < least_splits_)
    return false;
  least_splits_ = 0, showing.due = 4 * showing.splits;
  pair_ = std::minmax(a, b);
  return true;
}

// Whoever rests on its goal within `robust` of a passage has the place alone from that on.
bool NogoodSearch::split_target(int resting, int passing, Place place, Span passage) {
  const Traveller& owner = theory.travellers[resting];
  const Tick arrival = theory.occupancy.route(resting).cost(), robust = theory.fleet.robust;
  const Tick tick = std::max(passage.first + robust, arrival);
  if (owner.fixed_goal() == kNone || !owner.holds(owner.fixed_goal(), place) ||
      tick - robust > passage.second)
    return false;
  const Literal finished = theory.finished(resting, tick, passing, place);
  if (clauses_.open(finished) && theory.at_rest()) decide(finished);
  return !clauses_.fails(finished);
}

bool NogoodSearch::split_symmetry(const Literals& together, uint64_t& count) {
  if (together.empty()) return false;
  if (symmetries_.insert(together).second) clauses_.add(negated(together)), ++count;
  return split(together), true;
}

void NogoodSearch::split(const Collision& collision) {
  const auto [a, b, place, source, of_a, of_b] = collision;
  const bool swaps = source != kNone;
  if (!swaps && (split_target(a, b, place, of_b) || split_target(b, a, place, of_a))) return;
  if (split_symmetry(find_corridor(theory, collision), counts_.corridors)) return;
  if (swaps) {
    const Tick tick = std::min(of_a.second, of_b.second);
    return split(
        Literals{theory.crossing(a, source, place, tick), theory.crossing(b, place, source, tick)});
  }
  Literals barriers;
  if (wants_rectangles_)
    for (const Barrier& barrier : find_rectangle(theory.travellers, theory.occupancy, collision))
      barriers.push_back(theory.at_any(barrier.agent, barrier.states));
  if (split_symmetry(barriers, counts_.rectangles)) return;
  // Of all who hold a place within one such range, every two collide.
  const Tick tick = std::min(collision.ticks().first, collision.ticks().second);
  const Span ticks{tick, tick + theory.fleet.robust};
  split(Literals{theory.at(a, place, ticks), theory.at(b, place, ticks)});
}

// The current routes make all these literals true, which no plan does.
void NogoodSearch::split(const Literals& together) {
  if (!theory.at_rest()) return;  // New clauses may have settled the matter.
  Literals open;
  for (Literal literal : together)
    if (clauses_.open(literal)) open.push_back(literal);
  if (open.size() < 2) return clauses_.add(negated(together), Clauses::kLemma);
  decide(*std::max_element(open.begin(), open.end(), [&](Literal a, Literal b) {
    return clauses_.activity[variable(a)] < clauses_.activity[variable(b)];
  }));
}

}  // namespace mapf::learning
