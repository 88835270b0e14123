#include "skeleton.hpp"

namespace mapf {
namespace {

std::vector<Vertex> postorder(const Graph& graph, Budget& budget) {
  std::vector<Vertex> order;
  std::vector<char> seen(graph.size());
  std::vector<std::pair<Vertex, Arcs::Iterator>> stack;
  const auto enter = [&](Vertex v) {
    if (!std::exchange(seen[v], true)) stack.emplace_back(v, graph.out(v).begin());
  };
  for (Vertex root = 0; root < graph.size(); ++root)
    for (enter(root); !stack.empty();) {
      auto& [v, next] = stack.back();
      if (next != graph.out(v).end()) {
        enter((*next++).to);
      } else {
        order.push_back(v), stack.pop_back();
        budget.spend(1);
      }
    }
  return order;
}

}  // namespace

// Kosaraju's algorithm.
std::vector<int32_t> strong_components(const Graph& graph, Budget& budget) {
  std::vector<int32_t> component(graph.size(), kAbsent);
  const std::vector<Vertex> order = postorder(graph, budget);
  std::vector<Vertex> stack;
  for (auto root = order.rbegin(); root != order.rend(); ++root)
    for (stack.push_back(*root); !stack.empty();) {
      const Vertex v = stack.back();
      stack.pop_back();
      if (component[v] != kAbsent) continue;
      component[v] = *root;
      for (Arc arc : graph.in(v)) stack.push_back(arc.to);
      budget.spend(1);
    }
  return component;
}

Skeleton::Skeleton(const Graph& graph, const std::vector<int32_t>& part, Budget& budget) {
  start_.reserve(graph.size() + 1);
  std::vector<Vertex> listed_by(graph.size(), kAbsent);
  for (Vertex place = 0; place < graph.size(); ++place) {
    const auto add = [&](Vertex from, Arcs arcs) {
      for (Arc arc : arcs) {
        const Vertex to = graph.place(arc.to);
        if (to == place || (!part.empty() && part[from] != part[arc.to])) continue;
        if (std::exchange(listed_by[to], place) != place) neighbours_.push_back(to);
      }
    };
    // A place goes by the number of its first vertex, so the other numbers have no neighbours.
    if (Vertex v = place; graph.place(v) == place) {
      do {
        add(v, graph.out(v));
        if (!graph.undirected) add(v, graph.in(v));
      } while ((v = graph.next_in_place(v)) != place);
    }
    start_.push_back(uint32_t(neighbours_.size()));
    budget.spend(place % 2);
  }
}

}  // namespace mapf
