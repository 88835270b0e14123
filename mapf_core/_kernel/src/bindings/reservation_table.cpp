#include "mapf/low_level/reservation_table.hpp"

#include "bindings/reserving.hpp"

namespace mapf {

void bind_reservation_table(nb::module_& module) {
  using Self = Attached<ReservationTable>;
  const auto set = [](Self& self, int agent, PathPtr path) { self.reserve(agent, path); };
  bind_reserving<Self>(module, "ReservationTable", set)
      .def(
          "__init__", [](Self* self, Workspace& w) { released(w, [&] { new (self) Self(w); }); },
          nb::keep_alive<1, 2>())
      .def("plan", [](Self& self, int agent, Tick bound) {
        Workspace& w = self.workspace;
        return released(w, [&] { return self.plan(w.fleet.checked(agent), checked_tick(bound)); });
      });
}

}  // namespace mapf
