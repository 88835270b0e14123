#include "corridors.hpp"

#include "mapf/graphs/corridor.hpp"

namespace mapf::learning {
namespace {

// The crossing that is nearest to a tick; its end is 0 if there is none.
Action find_crossing(const Theory& theory, int agent, Place from, Place to, Tick tick, Tick reach) {
  const Graph& graph = theory.travellers[agent].graph;
  Action found{};
  theory.occupancy.route(agent).any_action(tick - reach, tick + reach, [&](const Action& each) {
    if (graph.place(each.source) == from && graph.place(each.target) == to &&
        (!found.end || std::abs(each.start - tick) < std::abs(found.start - tick)))
      found = each;
    return false;
  });
  return found;
}

// When the move would start if the agent had no delay.
Tick undelayed(Theory& theory, int agent, const Action& move) {
  const Guide& guide = theory.guide(agent);
  Tick found = 0;
  for (Leg leg = 0; leg <= theory.travellers[agent].trip.last_leg(); ++leg)
    if (const Tick tick = theory.distance(agent) - guide(leg, move.source); tick <= move.start)
      found = std::max(found, tick);
  return found;
}

// The least delay of an agent that begins the crossing in this range, and does not go through.
Tick delay_of_turning_back(Theory& theory, const Corridor& corridor, const Corridor::Passage& way,
                           Span starts) {
  const auto [agent, entrance, from, to, exit] = way;
  // Either it leaves by the entrance, or it has come in by the exit.
  const Tick back =
      starts.first + corridor.length(agent, from, to) + corridor.length(agent, to, entrance);
  Tick least = theory.least_delay_at(agent, corridor.places[entrance], back, starts.second);
  for (Leg leg = 0; leg <= theory.travellers[agent].trip.last_leg(); ++leg)
    least = std::min(least, corridor.delay_of_a_visit(way, theory.guide(agent), leg));
  return least;
}

Literals head_on(Theory& theory, const Corridor& corridor, Tick tick) {
  const std::vector<Place>& places = corridor.places;
  const std::array<Corridor::Passage, 2> passages{corridor.passage(0), corridor.passage(1)};
  const std::array<Tick, 2> lags{corridor.lag(0), corridor.lag(1)};
  std::array<Action, 2> moves;
  std::array<Tick, 2> firsts;
  for (int side : {0, 1}) {
    const auto [agent, entrance, from, to, exit] = passages[side];
    moves[side] = find_crossing(theory, agent, places[from], places[to], tick, lags[0] + lags[1]);
    if (!moves[side].end) return {};
    firsts[side] = undelayed(theory, agent, moves[side]);
  }
  const auto covers_both = [&] {
    return moves[0].start <= firsts[1] + lags[0] && moves[1].start <= firsts[0] + lags[1];
  };
  // Ranges that begin without delay serve for the most collisions.
  if (!covers_both()) firsts = {moves[0].start, moves[1].start};
  if (!covers_both()) return {};

  Literals together;
  for (int side : {0, 1}) {
    const Corridor::Passage& own = passages[side];
    const Span starts{firsts[side], firsts[1 - side] + lags[side]};
    const Tick delay = delay_of_turning_back(theory, corridor, own, starts);
    if (delay <= theory.delay(own.agent) || theory.clauses.holds(theory.late(own.agent, delay - 1)))
      return {};
    together.push_back(negated(theory.late(own.agent, delay - 1)));
  }
  for (int side : {0, 1}) {
    const auto [agent, entrance, from, to, exit] = passages[side];
    const Tick first = firsts[side] + moves[side].end - moves[side].start - 1,
               until = firsts[1 - side] + lags[side];
    if (first > until) return {};
    together.push_back(theory.breaks(
        {{kNoLiteral, Restriction::kAvoidCrossing, agent, places[from], places[to], first, until}},
        {}));
  }
  return together;
}

}  // namespace

Literals find_corridor(Theory& theory, const Occupancy::Collision& collision) {
  const Traveller &a = theory.travellers[collision.a], &b = theory.travellers[collision.b];
  Literals found;
  if (!a.is_plain() || !b.is_plain()) return found;
  const auto [first, last] = collision.of_a;
  theory.occupancy.route(collision.a).any_action(first, last, [&](const Action& move) {
    const Place from = a.graph.place(move.source), to = a.graph.place(move.target);
    if (from == to) return false;
    const Corridor corridor(theory.fleet, collision.a, collision.b, from, to);
    if (corridor.places.size() > 2) found = head_on(theory, corridor, collision.ticks().first);
    return !found.empty();
  });
  return found;
}

}  // namespace mapf::learning
