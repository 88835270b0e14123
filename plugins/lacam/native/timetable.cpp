#include "timetable.hpp"

#include "mapf/collisions/offsets.hpp"

namespace mapf {

Timetable::Timetable(Fleet& fleet, const std::vector<int>& agents, double side)
    : states(agents.size()),
      fleet_(fleet),
      agents_(agents),
      holds_(place_count(fleet)),
      sweeps_(fleet.graph(), side) {
  for (size_t member = 0; member < agents.size(); ++member) {
    const Fleet::Agent& own = fleet[agents[member]];
    if (own.trip && own.trip->release) continue;
    states[member].emplace_back(own.start, 0);
    record(agents[member], {own.start, own.start, 0, 0});
  }
}

void Timetable::add_obstacles() {
  for (int body = fleet_.size(); body < fleet_.bodies(); ++body)
    fleet_.obstacle(body)->each_action([&](const Action& action) {
      if (action.source != action.target) record(body, action);
    });
}

bool Timetable::follow(int member, const Route& route) {
  const Graph& own = *fleet_[agents_[member]].graph;
  std::vector<Action> run;
  for (size_t i = !states[member].empty(); i < route.size(); ++i) {
    const Vertex source = route[i - (i > 0)];
    const Tick start = run.empty() ? 0 : run.back().end;
    run.push_back({source, route[i], start, checked_time(start + own.duration(source, route[i]))});
    if (i + 1 < route.size() && !own.can_wait(route[i])) continue;
    if (!add_run(member, run)) return false;
    run.clear();
  }
  return !route.empty();
}

// Moves without a wait between them, whose ticks count from the start of the first.
bool Timetable::add_run(int member, const std::vector<Action>& run) {
  const int agent = agents_[member];
  const Graph& own = *fleet_[agent].graph;
  States& so_far = states[member];
  const Tick ready = so_far.empty() ? *fleet_.trip(agent).release : so_far.back().second;
  Tick start = ready;
  for (const Action& move : run)
    start = earliest_start(agent, move, checked_time(start + move.start)) - move.start;
  if (!so_far.empty() && start > ready) {
    if (!own.can_wait(run[0].source)) return false;
    start = checked_time(ready + (start - ready + own.wait - 1) / own.wait * own.wait);
    so_far.emplace_back(run[0].source, start);
  }
  for (const Action& move : run) {
    so_far.emplace_back(move.target, checked_time(int64_t(start) + move.end));
    record(agent, {move.source, move.target, start + move.start, start + move.end});
  }
  return true;
}

Tick Timetable::earliest_start(int agent, const Action& move, Tick start) {
  fleet_.budget.spend(1);
  each_place(fleet_, agent, move, [&](Place place, Tick since) {
    const Hold& hold = holds_[place];
    const Tick last = hold.holder == agent ? hold.last_of_others : hold.last;
    start = std::max(start, last + fleet_.margin(place) + 1 - (since - move.start));
  });
  if (!fleet_.discs) return start;
  sweeps_.each(move.source, move.target, fleet_[agent].radius, [&](const std::vector<Sweep>& all) {
    for (auto it = all.rbegin(); it != all.rend() && it->latest >= start; ++it)
      if (it->body != agent && it->move.end >= start)
        start = std::max(start, behind(agent, move, *it));
  });
  return start;
}

// Behind the earlier move, a disc is also clear of the stay before that, and so is its own next
// one.
Tick Timetable::behind(int agent, const Action& move, const Sweep& earlier) const {
  fleet_.budget.spend(1);
  const auto& [source, target, start, end] = earlier.move;
  if (const auto leads =
          colliding_offsets(fleet_, {agent, move.source, move.target, move.end - move.start},
                            {earlier.body, source, target, end - start}))
    return start + leads->second + 1;
  // A graze may fall between two ticks.
  const double reach = fleet_[agent].radius + fleet_[earlier.body].radius;
  const bool grazes = passes_within(fleet_.graph(), move.source, move.target, source, reach) ||
                      passes_within(fleet_.graph(), source, target, move.target, reach);
  return grazes ? end : 0;
}

void Timetable::record(int body, const Action& move) {
  const auto hold_until = [&](Tick tick) {
    return [&, tick](Place place, Tick) {
      Hold& hold = holds_[place];
      if (hold.holder != body)
        hold.last_of_others = std::max(hold.last_of_others, std::min(hold.last, tick));
      if (tick > hold.last) hold.holder = body, hold.last = tick;
    };
  };
  each_place(fleet_, body, {move.source, move.source, 0, 0}, hold_until(move.start));
  each_place(fleet_, body, move, hold_until(move.end));
  if (!fleet_.discs) return;
  sweeps_.each(move.source, move.target, fleet_[body].radius, [&](std::vector<Sweep>& all) {
    all.push_back({body, move, std::max(move.end, all.empty() ? 0 : all.back().latest)});
  });
}

}  // namespace mapf
