#include "overlaps.hpp"

namespace mapf::delays {
namespace {

struct Deepest {
  std::optional<Overlap> overlap;
  Tick depth = -1;
};

// The collision, if any, of an agent's first stay with what the other does as it enters.
std::optional<Overlap> overlap_on_entry(const Fleet& fleet, const Walk& a, const Walk& b) {
  const Step& entry = a.steps[0];
  for (const Step& other : b.steps) {
    if (other.begins > entry.begins) break;
    if (b.routes.timed(other).end < entry.begins) continue;
    const auto offsets =
        colliding_offsets(fleet, a.routes.actions[entry.action], b.routes.actions[other.action]);
    if (offsets &&
        entry.breaks(other.begins + offsets->first, shifted(other.left, offsets->second)))
      return Overlap{entry, other, *offsets};
  }
  return std::nullopt;
}

// The step of a hold that is under way at the tick, or else its first.
const Step& step_at(const Walk& walk, const Hold& hold, Tick tick) {
  const Step* steps = walk.steps.data();
  const auto has_begun = [&](const Step& step) { return step.begins <= tick; };
  return std::partition_point(steps + hold.first_step + 1, steps + hold.last_step + 1,
                              has_begun)[-1];
}

void compare_holds(const Fleet& fleet, const Walk& a, const Walk& b, Deepest& deepest) {
  const std::vector<Hold>& others = b.trace.holds;
  auto from = others.begin();
  for (const Hold& mine : a.trace.holds) {
    // An agent that cannot wait may come round to a place very many times.
    const Tick margin = fleet.margin(mine.place);
    const std::pair earliest(mine.place, mine.first - margin),
        latest(mine.place, mine.last + margin);
    while (from != others.end() && std::pair(from->place, from->last) < earliest) ++from;
    auto theirs = from;
    for (; theirs != others.end() && std::pair(theirs->place, theirs->first) <= latest; ++theirs) {
      const Tick tick = std::min(mine.last, theirs->last);
      const Tick depth = std::min(mine.last - theirs->first, theirs->last - mine.first) + margin;
      if (depth <= deepest.depth) continue;
      deepest = {Overlap{step_at(a, mine, shifted(tick, margin)),
                         step_at(b, *theirs, shifted(tick, margin)),
                         {},
                         mine.place,
                         tick},
                 depth};
    }
    fleet.budget.spend((theirs - from) / 32);
  }
}

void compare_bodies(const Fleet& fleet, const Walk& a, const Walk& b, Deepest& deepest) {
  for (size_t i = 0, j = 0; i < a.steps.size() && j < b.steps.size();) {
    const Step &mine = a.steps[i], &theirs = b.steps[j];
    const Action x = a.routes.timed(mine), y = b.routes.timed(theirs);
    i += x.end <= y.end, j += y.end <= x.end;
    // Two stays collide only after a move or an entry has.
    if (std::max(x.start, y.start) >= std::min(x.end, y.end) ||
        (x.source == x.target && y.source == y.target) ||
        fleet.collision(a.routes.agent, x, b.routes.agent, y) < 0)
      continue;
    const Span offsets =
        colliding_offsets(fleet, a.routes.actions[mine.action], b.routes.actions[theirs.action])
            .value();
    const Tick depth = std::min(mine.left - theirs.begins - offsets.first,
                                theirs.left - mine.begins + offsets.second);
    if (depth > deepest.depth) deepest = {Overlap{mine, theirs, offsets}, depth};
  }
}

}  // namespace

std::optional<Overlap> deepest_overlap(const Fleet& fleet, const Walk& a, const Walk& b) {
  if (fleet.discs && a.routes.enters)
    if (const auto found = overlap_on_entry(fleet, a, b)) return found;
  if (fleet.discs && b.routes.enters)
    if (const auto found = overlap_on_entry(fleet, b, a)) return found->swapped();
  Deepest deepest;
  compare_holds(fleet, a, b, deepest);
  if (!deepest.overlap) compare_bodies(fleet, a, b, deepest);
  fleet.budget.spend(1 + (a.steps.size() + b.steps.size()) / 16);
  return deepest.overlap;
}

}  // namespace mapf::delays
