#pragma once

#include "mapf/binding.hpp"

namespace mapf {

// Binds a table of one path for each agent, with `reserve` and `cancel`.
// `set(table, agent, path)` replaces an agent's path, and a null path removes it.
template <class Self, class Set>
nb::class_<Self> bind_reserving(nb::module_& module, const char* name, Set set) {
  nb::class_<Self> table(module, name);
  table
      .def("reserve",
           [set](Self& self, int agent, PathPtr path) {
             Workspace::Turn turn(self.workspace);
             const Vertex start = self.workspace.fleet[self.workspace.fleet.checked(agent)].start;
             require(path && self.workspace.own(*path).vertex(0) == start,
                     "that path is another agent's");
             set(self, agent, path);
           })
      .def("cancel", [set](Self& self, int agent) {
        Workspace::Turn turn(self.workspace);
        set(self, self.workspace.fleet.checked(agent), nullptr);
      });
  return table;
}

}  // namespace mapf
