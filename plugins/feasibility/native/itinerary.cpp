#include "itinerary.hpp"

namespace mapf {

Itinerary::Itinerary(const std::vector<Errands>& agents, Vertex vertices, Budget& budget)
    : budget_(budget),
      errands_(agents),
      legs_(agents.size()),
      agents_(agents.size()),
      vertices_(vertices) {
  for (const Errands& each : agents) visit(int32_t(visits_.size()), each.start);
  end_step();
}

void Itinerary::move(int32_t agent, Vertex from, Vertex to) {
  hash_ += mix(pack(agent, to)) - mix(pack(agent, from));
  visit(agent, to);
  budget_.spend(visits_.size() % 4 == 0);
}

// No configuration before a waypoint is the same as one after it.
void Itinerary::visit(int32_t agent, Vertex v) {
  const Route& via = errands_[agent].via;
  Leg& leg = legs_[agent];
  while (leg < Leg(via.size()) && via[leg] == v) hash_ += mix(pack(agent, vertices_ + leg++));
  visits_.push_back({agent, v, leg});
}

void Itinerary::end_step() {
  uint32_t& step = step_of_[hash_ & (step_of_.size() - 1)];
  if (step >= history_.size() || history_[step].first != hash_) {
    step = uint32_t(history_.size());
    history_.emplace_back(hash_, visits_.size());
  }
  history_.resize(step + 1);
  visits_.resize(history_.back().second);
  if (!visits_.empty()) visits_.back().ends_step = true;
}

std::vector<States> Itinerary::make_parallel() {
  link(), drop_excursions(), set_times();
  std::vector<States> plan(agents_);
  for (const Visit& visit : visits_) {
    if (visit.dropped) continue;
    States& states = plan[visit.agent];
    if (!states.empty() && states.back().second + 1 < visit.arrival)
      states.emplace_back(states.back().first, visit.arrival - 1);
    states.emplace_back(visit.vertex, visit.arrival);
    budget_.spend(1);
  }
  return plan;
}

void Itinerary::link() {
  std::vector<int32_t> last_of_agent(agents_, -1), last_of_vertex(vertices_, -1);
  const auto append = [&](int32_t i, Links Visit::* list, int32_t& last) {
    if (last >= 0) (visits_[last].*list).next = i;
    (visits_[i].*list).previous = std::exchange(last, i);
  };
  for (int32_t i = 0; i < int32_t(visits_.size()); ++i) {
    append(i, &Visit::of_agent, last_of_agent[visits_[i].agent]);
    append(i, &Visit::of_vertex, last_of_vertex[visits_[i].vertex]);
    budget_.spend(i % 2);
  }
}

void Itinerary::unlink(int32_t visit, Links Visit::* list) {
  const auto [previous, next] = visits_[visit].*list;
  if (previous >= 0) (visits_[previous].*list).next = next;
  if (next >= 0) (visits_[next].*list).previous = previous;
}

// An agent that returns to a vertex before any other has been there might as well have stayed,
// unless it went to a waypoint.
void Itinerary::drop_excursions() {
  std::vector<int32_t> to_check;
  for (int32_t first = 0; first < int32_t(visits_.size()); ++first)
    for (to_check.push_back(first); !to_check.empty(); budget_.spend(1)) {
      const Visit& stay = visits_[to_check.back()];
      const int32_t again = stay.of_vertex.next;
      if (stay.dropped || again < 0 || visits_[again].agent != stay.agent ||
          visits_[again].leg != stay.leg) {
        to_check.pop_back();
        continue;
      }
      while (!visits_[again].dropped) {
        const int32_t away = stay.of_agent.next;
        visits_[away].dropped = true;
        unlink(away, &Visit::of_agent), unlink(away, &Visit::of_vertex);
        if (const int32_t before = visits_[away].of_vertex.previous; before >= 0)
          to_check.push_back(before);
      }
    }
}

// The moves of one step stay together, since those of a rotation wait for each other.
void Itinerary::set_times() {
  Tick tick = 0;
  for (size_t begin = agents_, i = begin; i < visits_.size(); ++i) {
    const Visit& visit = visits_[i];
    if (!visit.dropped) {
      tick = std::max(tick, visits_[visit.of_agent.previous].arrival + 1);
      // It may arrive as the last visitor arrives elsewhere.
      if (const int32_t before = visit.of_vertex.previous; before >= 0)
        tick = std::max(tick, visits_[visits_[before].of_agent.next].arrival);
    }
    budget_.spend(1);
    if (!visit.ends_step) continue;
    for (; begin <= i; ++begin) visits_[begin].arrival = tick;
    tick = 0;
  }
}

}  // namespace mapf
