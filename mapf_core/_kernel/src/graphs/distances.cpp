// The fleet's distance tables, each computed when first asked for.
#include <queue>

#include "mapf/common/pages.hpp"
#include "mapf/graphs/fleet.hpp"

namespace mapf {
namespace {

constexpr size_t kMostCachedEntries = size_t(1) << 25;
constexpr Vertex kAll = -1;
constexpr Tick kMostBuckets = 1024;
using Targets = std::vector<Vertex>;

// Each method stops once the distance of `last` is final, if that is a vertex.
void breadth_first(const Graph& graph, const Targets& targets, Vertex last,
                   std::vector<Tick>& table, Budget& budget) {
  std::unique_ptr<Vertex[]> queue(new Vertex[graph.size()]);
  std::copy(targets.begin(), targets.end(), queue.get());
  for (size_t head = 0, tail = targets.size(); head < tail; ++head) {
    if (queue[head] == last) return;
    // A wavefront crosses the rows of a large map, where the processor cannot guess the next read.
    if (head + 16 < tail) prefetch(graph.in(queue[head + 16]).stored.first);
    const Tick next = table[queue[head]] + 1;
    for (Arc arc : graph.in(queue[head]))
      if (table[arc.to] == kForever) table[arc.to] = next, queue[tail++] = arc.to;
    if (head % 4096 == 4095) budget.poll();
  }
}

// No vertex can improve another in a bucket as wide as the shortest edge, so none needs sorting.
void bucketed(const Graph& graph, const Targets& targets, Vertex last, std::vector<Tick>& table,
              Budget& budget) {
  std::vector<std::vector<std::pair<Tick, Vertex>>> ring(graph.longest / graph.shortest + 2);
  for (Vertex target : targets) ring[0].emplace_back(0, target);
  for (size_t turn = 0, waiting = targets.size(), settled = 0; waiting; ++turn) {
    auto& bucket = ring[turn % ring.size()];
    for (auto [distance, v] : bucket) {
      if (distance != table[v]) continue;
      if (v == last) return;
      for (Arc arc : graph.in(v)) {
        const Tick next = distance + arc.ticks;
        if (next >= table[arc.to]) continue;
        table[arc.to] = checked_time(next);
        ring[next / graph.shortest % ring.size()].emplace_back(next, arc.to);
        ++waiting;
      }
      if (++settled % 4096 == 0) budget.poll();
    }
    waiting -= bucket.size();
    bucket.clear();
  }
}

void dijkstra(const Graph& graph, const Targets& targets, Vertex last, std::vector<Tick>& table,
              Budget& budget) {
  using Entry = std::pair<Tick, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (Vertex target : targets) open.emplace(0, target);
  while (!open.empty()) {
    const auto [distance, v] = open.top();
    open.pop();
    if (distance != table[v]) continue;
    if (v == last) return;
    budget.spend(1);
    for (Arc arc : graph.in(v))
      if (distance + arc.ticks < table[arc.to])
        open.emplace(table[arc.to] = checked_time(distance + arc.ticks), arc.to);
  }
}

// The targets are distinct. With none, every vertex is one.
Distances compute(const Graph& graph, const Targets& targets, Vertex last, Budget& budget) {
  auto table = std::make_shared<std::vector<Tick>>();
  reserve_large(*table, graph.size());
  table->assign(graph.size(), targets.empty() ? 0 : kForever);
  for (Vertex target : targets) (*table)[target] = 0;
  const auto method = graph.unit                                      ? breadth_first
                      : graph.longest / kMostBuckets < graph.shortest ? bucketed
                                                                      : dijkstra;
  method(graph, targets, last, *table, budget);
  budget.spend(graph.size() / 8);
  return table;
}

}  // namespace

const std::vector<Tick>& Fleet::to_goal(int agent) {
  const Agent& own = agents_[agent];
  Distances& known = to_goal_[agent];
  if (!known)
    on_the_way_[agent] = known = has_options ? table(*own.graph, own.trip->goals)
                                             : compute(*own.graph, {own.goal}, kAll, budget);
  return *known;
}

Distances Fleet::on_the_way(int agent) {
  const Agent& own = agents_[agent];
  Distances& known = on_the_way_[agent];
  if (has_options) to_goal(agent);
  if (!known) known = compute(*own.graph, {own.goal}, own.start, budget);
  return known;
}

Distances Fleet::distances(int agent, Vertex target) {
  if (!has_options && target == agents_[agent].goal) return to_goal(agent), to_goal_[agent];
  return table(*agents_[agent].graph, target);
}

Distances Fleet::table(const Graph& graph, Vertex target) {
  if (table_entries_ > kMostCachedEntries) tables_.clear(), table_entries_ = 0;
  Distances& known = tables_[&graph][target];
  if (!known) known = compute(graph, {target}, kAll, budget), table_entries_ += graph.size();
  return known;
}

Distances Fleet::table(const Graph& graph, const Targets& targets) {
  Targets distinct = targets;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  Distances& known = goal_tables_[{&graph, distinct}];
  if (!known) known = compute(graph, distinct, kAll, budget);
  return known;
}

Guide Fleet::guide(int agent, bool fuel, Vertex goal) {
  if (!has_options) return to_goal(agent), Guide{{{to_goal_[agent], 0}}};
  const Journey& own = trip(agent);
  const bool nearest = goal == kAnyGoal || own.goals.size() == 1;
  if (nearest && !guides_[agent][fuel].legs.empty()) return guides_[agent][fuel];
  const Graph& graph = fuel ? *own.fuel : *agents_[agent].graph;
  Guide guide;
  guide.legs.resize(own.last_leg() + 1);
  guide.legs.back() = {nearest ? table(graph, own.goals) : table(graph, goal), 0};
  for (Leg leg = own.last_leg() - 1; leg >= 0; --leg) {
    const Tick beyond = guide(leg + 1, own.via[leg]);
    guide.legs[leg] = {table(graph, own.via[leg]),
                       beyond == kForever ? beyond : checked_time(beyond)};
  }
  if (nearest) guides_[agent][fuel] = guide;
  return guide;
}

std::vector<Tick> Fleet::goal_costs(int agent) {
  require(has_options, "only agents with options choose a goal");
  const Journey& own = trip(agent);
  const Graph& graph = own.fuel ? *own.fuel : *agents_[agent].graph;
  int64_t spent = own.fuel ? 0 : own.release.value_or(0);
  Vertex at = agents_[agent].start;
  for (Vertex next : own.via) spent += (*table(graph, next))[at], at = next;
  const Distances onward =
      graph.undirected ? table(graph, at) : compute(graph.reversed(), {at}, kAll, budget);
  std::vector<Tick> costs;
  for (Vertex goal : own.goals)
    costs.push_back(std::min<int64_t>(spent + (*onward)[goal], kForever));
  return costs;
}

}  // namespace mapf
