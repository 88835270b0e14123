#include "splits.hpp"

namespace mapf::delays {
namespace {

// The first agent's side bans its own action for as long as that collides. The second agent's bans
// all that would then surely collide with it: a biclique (Walker et al., 2020).
Pair<Bans> split_on_first(Pair<const Routes*> routes, const Overlap& overlap, Tick delay) {
  const Ban ban{overlap.first.action, overlap.first.left,
                shifted(overlap.second.left, overlap.offsets.second)};
  Pair<Bans> sides;
  sides[0].add(ban, routes[0]->site_of(ban.action));
  routes[1]->ban_collisions(routes[0]->actions[ban.action], ban.last, ban.first, delay, sides[1]);
  return sides;
}

// One of the two does not hold the place then, by any action.
Pair<Bans> split_on_place(const Fleet& fleet, Pair<const Routes*> routes, const Overlap& overlap,
                          Pair<Tick> delays) {
  const Span ticks{overlap.tick, overlap.tick + fleet.margin(overlap.place)};
  Pair<Bans> sides;
  for (int i : {0, 1}) routes[i]->ban_holding(overlap.place, ticks, delays[i], sides[i]);
  return sides;
}

// Whether the step stands in the place for so long that the other agent had best be banned for all
// of that time at once.
bool lingers(const Fleet& fleet, const Routes& routes, const Step& step, const Overlap& overlap) {
  return !routes.actions[step.action].moves() &&
         (step.left == kForever || step.left - overlap.tick > fleet.graph().shortest);
}

}  // namespace

Pair<Bans> split(const Fleet& fleet, Pair<const Routes*> routes, const Overlap& overlap,
                 Pair<Tick> delays) {
  const auto on = [&](int side, Overlap each) {
    if (side == 0) return split_on_first(routes, each, delays[1]);
    auto [second, first] = split_on_first({routes[1], routes[0]}, each.swapped(), delays[0]);
    return Pair<Bans>{std::move(first), std::move(second)};
  };
  // The agent that may be delayed more has more ways round, so it gets the wider set of bans. A
  // final stay has no way round.
  if (overlap.place == kNone)
    return on(overlap.second.left == kForever ||
                  (overlap.first.left != kForever && delays[0] > delays[1]),
              overlap);
  const int later = overlap.second.left > overlap.first.left;
  if (!lingers(fleet, *routes[later], later ? overlap.second : overlap.first, overlap))
    return split_on_place(fleet, routes, overlap, delays);
  Overlap held = overlap;
  held.offsets = held_offsets(fleet, routes[0]->actions[overlap.first.action],
                              routes[1]->actions[overlap.second.action])
                     .value();
  return on(later, held);
}

}  // namespace mapf::delays
