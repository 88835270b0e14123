#include "head_on.hpp"

#include "mapf/graphs/corridor.hpp"

namespace mapf::delays {
namespace {

// The path's move from one place to the other that is nearest to a tick, or null.
const Step* find_crossing(const Graph& graph, const Walk& walk, Place from, Place to, Tick tick) {
  const Step* found = nullptr;
  for (size_t i = 1; i < walk.steps.size(); i += 2) {
    const Step& step = walk.steps[i];
    const UntimedAction& move = walk.routes.actions[step.action];
    if (graph.place(move.source) == from && graph.place(move.target) == to &&
        (!found || std::abs(step.begins - tick) < std::abs(found->begins - tick)))
      found = &step;
  }
  return found;
}

// The least delay of an agent that takes the move from `first` on, and does not go through.
Tick delay_of_turning_back(const Corridor& corridor, const Corridor::Passage& way,
                           const Routes& routes, int move, Tick first) {
  const auto [agent, entrance, from, to, exit] = way;
  const Leg leg = routes.leg_of(move);
  // Either it leaves by the entrance, or it has come in by the exit.
  const Tick back = first + corridor.length(agent, from, to) + corridor.length(agent, to, entrance);
  return std::min(back - routes.shortest + corridor.left_from(entrance, routes.guide, leg).first,
                  corridor.delay_of_a_visit(way, routes.guide, leg));
}

std::optional<Pair<Bans>> split_in(const Graph& graph, const Corridor& corridor,
                                   const Pair<Walk>& walks, Tick tick, Pair<Tick> most) {
  Pair<const Step*> steps;
  Pair<Tick> firsts;
  for (int side : {0, 1}) {
    const Corridor::Passage way = corridor.passage(side);
    steps[side] =
        find_crossing(graph, walks[side], corridor.places[way.from], corridor.places[way.to], tick);
    if (!steps[side]) return std::nullopt;
    firsts[side] = walks[side].routes.site_of(steps[side]->action).earliest;
  }
  const Pair<Tick> lags{corridor.lag(0), corridor.lag(1)};
  const auto covers_both = [&] {
    return steps[0]->begins <= firsts[1] + lags[0] && steps[1]->begins <= firsts[0] + lags[1];
  };
  // Ranges that begin without delay serve for the most collisions.
  if (!covers_both()) firsts = {steps[0]->begins, steps[1]->begins};
  if (!covers_both()) return std::nullopt;
  Pair<Bans> sides;
  for (int side : {0, 1}) {
    const Routes& routes = walks[side].routes;
    const int move = steps[side]->action;
    sides[side].add({move, firsts[side], firsts[1 - side] + lags[side]}, routes.site_of(move));
    sides[side].unless =
        delay_of_turning_back(corridor, corridor.passage(side), routes, move, firsts[side]);
    if (sides[side].unless <= most[side]) return std::nullopt;
  }
  return sides;
}

}  // namespace

std::optional<Pair<Bans>> split_in_a_corridor(const Fleet& fleet, const Pair<Walk>& walks,
                                              const Overlap& overlap, Pair<Tick> most) {
  const Graph& graph = fleet.graph();
  const Routes& routes = walks[0].routes;
  for (const Step& step : walks[0].steps) {
    const auto [source, target, start, end] = routes.timed(step);
    if (start > overlap.first.left) break;
    const Place from = graph.place(source), to = graph.place(target);
    if (end < overlap.first.begins || from == to) continue;
    const Corridor corridor(fleet, routes.agent, walks[1].routes.agent, from, to);
    if (corridor.places.size() > 2)
      if (auto sides = split_in(graph, corridor, walks, start, most)) return sides;
  }
  return std::nullopt;
}

}  // namespace mapf::delays
