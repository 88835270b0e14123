#include "delay_solver.hpp"
#include "hitting_sets.hpp"
#include "mapf/resumable.hpp"

namespace mapf {

void bind_delays(nb::module_& module) {
  using delays::DelaySolver, delays::HittingSets;
  using Solver = Resumable<DelaySolver>;
  nb::class_<Solver>(module, "DelaySolver")
      .def(nb::init<Workspace&>(), nb::keep_alive<1, 2>())
      .def("costs", Solver::method(&DelaySolver::costs))
      .def("sweep_at_once", Solver::method(&DelaySolver::sweep_at_once))
      .def("ask", Solver::method(&DelaySolver::ask))
      .def("advance", Solver::method(&DelaySolver::advance))
      .def("delays", Solver::method(&DelaySolver::delays))
      .def("paths", Solver::method(&DelaySolver::paths))
      .def_prop_ro("bytes", Solver::method(&DelaySolver::bytes))
      .def_prop_ro("barriers", Solver::counter(&DelaySolver::barriers))
      .def_prop_ro("corridors", Solver::counter(&DelaySolver::corridors))
      .def_prop_ro("decisions", Solver::counter(&DelaySolver::decisions));

  using Sets = Resumable<HittingSets>;
  nb::class_<Sets>(module, "HittingSets")
      .def(nb::init<Workspace&, std::vector<int>>(), nb::keep_alive<1, 2>())
      .def("add", Sets::method(&HittingSets::add))
      .def("restart", Sets::method(&HittingSets::restart))
      .def("advance", Sets::method(&HittingSets::advance))
      .def("delays", Sets::method(&HittingSets::delays));
}

}  // namespace mapf

MAPF_PLUGIN(module) { mapf::bind_delays(module); }
