#include "mapf/binding.hpp"
#include "mdd/vertex_cover.hpp"

namespace mapf {

void bind_paths(nb::module_& module) {
  nb::class_<Path>(module, "Path")
      .def_prop_ro("cost", &Path::cost)
      .def_prop_ro("arrival", &Path::arrival)
      .def_prop_ro("leaves", &Path::leaves)
      .def("states",
           [](const Path& path) {
             States states;
             for (size_t i = 0; i < path.size(); ++i)
               states.emplace_back(path.vertex(i), path.time(i));
             return states;
           })
      .def("merged_states",
           [](const Path& path) {
             States states;
             for (size_t i = 0; i < path.size(); ++i)
               if (i == 0 || i + 1 == path.size() || path.vertex(i) != path.vertex(i - 1) ||
                   path.vertex(i) != path.vertex(i + 1))
                 states.emplace_back(path.vertex(i), path.time(i));
             return states;
           })
      .def("phase",
           [](const Path& path, Tick tick) {
             const Phase phase = path.phase(checked_tick(tick));
             return std::tuple(phase.source, phase.target, phase.elapsed);
           })
      .def("at", [](const Path& path,
                    Tick tick) { return path.vertex(path.index_at(checked_tick(tick))); })
      .def("visits", [](const Path& path, Vertex v, Tick first, Tick last) {
        return path.visits(v, checked_tick(first), last);
      });

  nb::class_<Primitives>(module, "Primitives")
      .def("allows",
           [](const Primitives& primitives, const Path& path) { return primitives.allows(path); })
      .def("parts", [](const Primitives& primitives) {
        using Step = std::function<int32_t(int32_t, Vertex, Vertex, Tick, Tick)>;
        nb::list rows, watches;
        for (const Primitives* link = &primitives; link; link = link->parent.get()) {
          for (const auto& [kind, source, target, first, last] : link->primitives)
            rows.append(nb::make_tuple(int32_t(kind), source, target, first, last));
          for (const auto& [step, first, last] : link->watches)
            watches.append(nb::make_tuple(Step(step), first, last));
        }
        return std::pair(rows, watches);
      });

  nb::class_<Mdd>(module, "Mdd")
      .def("__len__", [](const Mdd& mdd) { return mdd.stays.size(); })
      .def_ro("cost", &Mdd::cost)
      .def("level", &Mdd::level)
      .def("children",
           [](const Mdd& m, Vertex v, Tick t) { return m.children(v, checked_tick(t)); })
      .def("delayed", [](const Mdd& m, Tick ticks) { return m.delayed(checked_tick(ticks)); })
      .def("is_cut_by", &Mdd::is_cut_by);

  module.def("min_vertex_cover",
             [](const std::vector<std::tuple<int, int, std::vector<Span>>>& rows) {
               std::vector<Demand> demands;
               for (const auto& [first, second, options] : rows)
                 demands.push_back({first, second, options});
               return min_vertex_cover(std::move(demands));
             });
}

}  // namespace mapf
