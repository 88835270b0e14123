#include "mapf/graphs/graph.hpp"

#include "graphs/sampling.hpp"
#include "mapf/binding.hpp"

namespace mapf {
namespace {

Graph::Row as_row(Arcs arcs) {
  Graph::Row row;
  for (Arc arc : arcs) row.emplace_back(arc.to, arc.ticks);
  return row;
}

bool reaches(const Graph& graph, std::vector<Vertex> queue, const std::vector<Vertex>& targets) {
  std::vector<bool> wanted(graph.size()), seen(graph.size());
  for (Vertex v : targets) wanted[graph.checked(v)] = true;
  for (size_t head = 0; head < queue.size(); ++head) {
    if (wanted[graph.checked(queue[head])]) return true;
    for (Arc arc : graph.out(queue[head]))
      if (!seen[arc.to]) seen[arc.to] = true, queue.push_back(arc.to);
  }
  return false;
}

// Of the edges from a sample of the vertices.
double mean_ticks(const Graph& graph) {
  double ticks = 0, edges = 0;
  for (Vertex v = 0; v < graph.size(); v += 1 + graph.size() / 4096)
    for (Arc arc : graph.out(v)) ticks += arc.ticks, ++edges;
  return edges ? ticks / edges : 1;
}

std::vector<nb::bytes> random_orders(const Graph& graph,
                                     const std::vector<std::vector<uint32_t>>& states) {
  const std::vector<Vertex> component = largest_component(graph);
  std::vector<nb::bytes> orders;
  for (const auto& state : states) {
    std::vector<Vertex> order = component;
    shuffle(order, state);
    orders.emplace_back(order.data(), order.size() * sizeof(Vertex));
  }
  return orders;
}

}  // namespace

void bind_graph(nb::module_& module) {
  nb::class_<Graph>(module, "Graph")
      .def(
          nb::init<const std::vector<Graph::Row>&, std::vector<Vertex>, std::vector<Point>, Tick>())
      .def_static("lattice",
                  [](int width, nb::bytes free, const std::vector<Graph::Step>& steps, Tick wait,
                     size_t max_edges) {
                    return Graph(width, {free.c_str(), free.size()}, steps, wait, max_edges);
                  })
      .def("with_edges", &Graph::with_edges)
      .def("_edited", &Graph::edited)
      .def("_retimed", &Graph::retimed)
      .def("_extended", &Graph::extended)
      .def("_reaches", &reaches)
      .def("__len__", &Graph::size)
      .def_ro("wait", &Graph::wait)
      .def_ro("shortest", &Graph::shortest)
      .def_ro("unit", &Graph::unit)
      .def_ro("undirected", &Graph::undirected)
      .def_ro("is_grid", &Graph::is_grid)
      .def("_mean_ticks", &mean_ticks)
      .def("_find_grid", &Graph::find_grid)
      .def_prop_ro("has_shared_places", &Graph::has_shared_places)
      .def("successors", [](const Graph& g, Vertex v) { return as_row(g.out(g.checked(v))); })
      .def("predecessors", [](const Graph& g, Vertex v) { return as_row(g.in(g.checked(v))); })
      .def("degree", [](const Graph& g, Vertex v) { return g.out(g.checked(v)).size(); })
      .def("can_wait", [](const Graph& g, Vertex v) { return g.can_wait(g.checked(v)); })
      .def("place", [](const Graph& g, Vertex v) { return g.place(g.checked(v)); })
      .def("same_place",
           [](const Graph& g, Vertex v) {
             std::vector<Vertex> ring{g.checked(v)};
             for (Vertex u = g.next_in_place(v); u != v; u = g.next_in_place(u)) ring.push_back(u);
             return ring;
           })
      .def("random_orders", &random_orders)
      .def("set_cell_size",
           [](Graph& g, double size) {
             require(size > 0 && size <= 1e9, "a cell's size is out of range");
             g.cell_size = size;
           })
      .def("cell", &Graph::cell)
      .def("cell_number", [](const Graph& g, int64_t x, int64_t y) {
        const Vertex v = g.cell_number(x, y);
        return v < 0 ? std::nullopt : std::optional(v);
      });
}

}  // namespace mapf
