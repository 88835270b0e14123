#include <queue>

#include "cuts.hpp"

namespace mapf::pricing {
namespace {

constexpr size_t kLongestSide = 256;

int index_in(const std::vector<Vertex>& corridor, Vertex v) {
  const auto found = std::find(corridor.begin(), corridor.end(), v);
  return found == corridor.end() ? -1 : int(found - corridor.begin());
}

// Where in the corridor a path's stay around the tick begins (step -1) or ends (step 1).
int end_of_stay(const std::vector<Vertex>& corridor, Meeting::Side side, int step) {
  int index = index_in(corridor, side.place());
  for (Tick tick = side.tick + step; tick >= 0 && tick <= side->cost(); tick += step) {
    const Vertex next = side->at(tick);
    if (next == kNowhere) continue;
    if (index > 0 && corridor[index - 1] == next)
      --index;
    else if (index + 1 < int(corridor.size()) && corridor[index + 1] == next)
      ++index;
    else if (corridor[index] != next)
      break;
  }
  return index;
}

Tick last_visit(Meeting::Side side, Vertex v) {
  while (side.tick >= 0 && side.place() != v) --side.tick;
  return side.tick;
}

Meeting::Side on_arrival(Meeting::Side side) {
  while (side.place() == kNowhere) ++side.tick;
  return side;
}

Tick time_through(const Graph& roads, const std::vector<Vertex>& corridor) {
  Tick ticks = 0;
  for (size_t i = 1; i < corridor.size(); ++i)
    ticks += roads.duration(corridor[i - 1], corridor[i]);
  return ticks;
}

std::vector<Vertex> reversed(const std::vector<Vertex>& way) { return {way.rbegin(), way.rend()}; }

// An agent also gets past another if it turns back along an edge, and is overtaken on that.
Tick time_if_overtaken(const Graph& roads, const Graph& other, const std::vector<Vertex>& way,
                       Tick robust) {
  Tick lost = kLastTick;
  for (size_t i = 1; i < way.size(); ++i) {
    const Tick back = roads.duration(way[i], way[i - 1]);
    if ((back - other.duration(way[i], way[i - 1])) / 2 > robust)
      lost = std::min(lost, back + roads.duration(way[i - 1], way[i]));
  }
  return time_through(roads, way) + lost;
}

}  // namespace

std::optional<Row> CorridorCuts::cut(const Meeting& meeting) {
  Meeting::Side up = on_arrival(meeting.first), down = on_arrival(meeting.second);
  const Vertex inside = graph_.out(up.place()).size() == 2 ? up.place() : down.place();
  if (graph_.out(inside).size() != 2) return {};
  std::vector<Vertex> corridor = corridor_through(inside);
  if (index_in(corridor, up.place()) < 0 || index_in(corridor, down.place()) < 0) return {};
  const auto end = [&](Meeting::Side side, int step) { return end_of_stay(corridor, side, step); };
  if (end(up, -1) > end(up, 1)) std::swap(up, down);
  // Only the part that both go through counts.
  const int low = std::max(end(up, -1), end(down, 1)), high = std::min(end(up, 1), end(down, -1));
  if (high - low < 2) return {};
  corridor = {corridor.begin() + low, corridor.begin() + high + 1};
  const Tick up_enters = last_visit(up, corridor.front());
  const Tick down_enters = last_visit(down, corridor.back());
  if (up_enters < 0 || down_enters < 0) return {};

  const Graph &up_roads = *fleet_[up->agent].graph, &down_roads = *fleet_[down->agent].graph;
  // Two durations that round alike on the map may differ at an agent's speed.
  const std::vector<Vertex> downwards = reversed(corridor);
  const Tick up_takes = time_through(up_roads, corridor);
  const Tick down_takes = time_through(down_roads, downwards);
  // Whoever lets the other through first is out more than this long after that one entered.
  const Tick both = up_takes + down_takes + fleet_.robust;
  const auto otherwise = [&](const Graph& roads, const Graph& other, const auto& way) {
    return std::min(way_round(roads, way), time_if_overtaken(roads, other, way, fleet_.robust));
  };
  const Tick up_out =
      std::min(down_enters + both, up_enters + otherwise(up_roads, down_roads, corridor) - 1);
  const Tick down_out =
      std::min(up_enters + both, down_enters + otherwise(down_roads, up_roads, downwards) - 1);
  if (up_out < up_enters + up_takes || down_out < down_enters + down_takes) return {};
  const auto passage = [&](int agent, Vertex entry, Vertex exit, Tick enters, Tick takes,
                           Tick out) {
    return Term{
        agent, {Event::at(exit, enters + takes, out)}, {Event::at(entry, enters, out - takes)}};
  };
  return Row(
      {passage(up->agent, corridor.front(), corridor.back(), up_enters, up_takes, up_out),
       passage(down->agent, corridor.back(), corridor.front(), down_enters, down_takes, down_out)});
}

// Distinct vertices in a line, of which all but the ends have two neighbours.
std::vector<Vertex> CorridorCuts::corridor_through(Vertex inside) const {
  std::vector<Vertex> corridor{inside};
  for (Arc arc : graph_.out(inside)) {
    std::reverse(corridor.begin(), corridor.end());
    Vertex next = arc.to;
    for (size_t i = 0; i < kLongestSide && next != corridor.front(); ++i) {
      const Vertex previous = corridor.back();
      corridor.push_back(next);
      const Arcs arcs = graph_.out(next);
      if (arcs.size() != 2) break;
      next = arcs[arcs[0].to == previous].to;
    }
  }
  fleet_.budget.spend(corridor.size());
  return corridor;
}

// The least time from end to end other than by going through just once.
Tick CorridorCuts::way_round(const Graph& roads, const std::vector<Vertex>& corridor) {
  const Tick there_back_and_there =
      2 * time_through(roads, corridor) + time_through(roads, reversed(corridor));
  const auto [known, is_new] = ways_round_.try_emplace(
      {&roads, corridor.front(), corridor[1], corridor.back()}, there_back_and_there);
  if (!is_new) return known->second;
  seen_.clear(), seen_.set(corridor[1], 0);
  using Entry = std::pair<Tick, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (open.emplace(0, corridor[0]); !open.empty() && open.top().first < known->second;) {
    const auto [ticks, v] = open.top();
    open.pop(), fleet_.budget.spend(1);
    if (v == corridor.back()) return known->second = ticks;
    if (seen_[v] != kNone) continue;
    seen_.set(v, ticks);
    for (Arc arc : roads.out(v))
      if (seen_[arc.to] == kNone) open.emplace(ticks + arc.ticks, arc.to);
  }
  return known->second;
}

}  // namespace mapf::pricing
