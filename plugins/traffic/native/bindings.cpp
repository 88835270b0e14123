#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>

#include "booking.hpp"
#include "dispatch.hpp"
#include "mapf/plugin.hpp"
#include "pibt.hpp"
#include "windowed.hpp"

namespace mapf::traffic {
namespace {

constexpr double kAnyWork = 1e18;

std::vector<Lane> lanes_of(Workspace& kernel) {
  const Graph& graph = kernel.fleet.graph();
  std::vector<Lane> lanes;
  for (Vertex v = 0; v < graph.size(); ++v)
    for (Arc arc : graph.out(v)) lanes.emplace_back(v, arc.to);
  return lanes;
}

Roads roads_of(Workspace& kernel) {
  const Graph& graph = kernel.fleet.graph();
  std::vector<int32_t> places;
  for (Vertex v = 0; v < graph.size(); ++v) places.push_back(graph.place(v));
  return Roads(places, lanes_of(kernel));
}

std::vector<Goal> places_of(const Roads& roads, std::vector<Vertex> vertices) {
  for (Vertex& v : vertices) v = roads.place(roads.checked(v));
  return vertices;
}

// Runs `work` without the GIL, and lets Ctrl-C through.
template <class Work>
auto within(double seconds, double most_work, Work work) {
  Allowance allowance(seconds, most_work, [] {
    nb::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals()) throw nb::python_error();
  });
  nb::gil_scoped_release release;
  return work(allowance);
}

template <class Made>
void make(Made* self, Workspace& kernel, double megabytes, uint64_t seed) {
  new (self) Made(roads_of(kernel), megabytes, seed);
}

std::vector<Vertex> step(Planner& self, const std::vector<int64_t>& names,
                         const std::vector<Vertex>& positions,
                         std::vector<std::vector<Vertex>> queues, const std::vector<size_t>& held,
                         double seconds, double work) {
  require(positions.size() == names.size() && queues.size() == names.size(),
          "each robot needs a position and a queue");
  return within(seconds, work, [&](Allowance& allowance) {
    std::vector<Report> reports;
    for (size_t i = 0; i < names.size(); ++i)
      reports.push_back(
          {names[i], positions[i], places_of(self.roads(), std::move(queues[i])), false});
    for (size_t i : held) reports.at(i).held = true;
    return self.step(std::move(reports), allowance);
  });
}

void tune(WindowedPlanner& self, const std::map<std::string, double>& settings) {
  const auto get = [&](const char* name) { return settings.at(name); };
  self.tune({int(get("window")), int(get("searches")), get("opposing"), get("crossing"),
             get("following"), get("turning"), get("standing"), get("most_behind"), get("fading"),
             get("favor"), get("patience"), get("heat"), get("credit"), get("toll"),
             get("double_pushes"), get("late_pushes")});
}

void bind_planners(nb::module_& module) {
  nb::class_<Planner>(module, "Planner")
      .def_prop_ro("places", [](Planner& self) { return self.roads().places(); })
      .def("set_lanes", [](Planner& self, Workspace& kernel) { self.set_lanes(lanes_of(kernel)); })
      .def("prepare",
           [](Planner& self, int robots, double seconds) {
             within(seconds, kAnyWork,
                    [&](Allowance& allowance) { self.prepare(robots, allowance); });
           })
      .def("step", &step);
  nb::class_<Pibt, Planner>(module, "Pibt").def("__init__", &make<Pibt>);
  nb::class_<WindowedPlanner, Planner>(module, "WindowedPlanner")
      .def("__init__", &make<WindowedPlanner>)
      .def("tune", &tune);
}

void make_booking(BookingPlanner* self, std::vector<int32_t> places, std::vector<Held> stays,
                  std::vector<std::tuple<Vertex, Vertex, Time, Held>> given, double effort,
                  uint64_t seed) {
  std::vector<Ground::Move> moves;
  for (auto& [from, to, ticks, holds] : given) moves.push_back({from, to, ticks, std::move(holds)});
  new (self) BookingPlanner({std::move(places), std::move(stays), std::move(moves)}, effort, seed);
}

std::vector<Vertex> step_booking(
    BookingPlanner& self,
    const std::vector<std::tuple<int64_t, Vertex, int, int, double, bool, bool>>& given,
    double seconds) {
  std::vector<Vehicle> reports(given.size());
  for (size_t i = 0; i < given.size(); ++i) {
    Vehicle& v = reports[i];
    std::tie(v.name, v.at, v.goal, v.kind, v.speed, v.is_held, v.is_moving) = given[i];
    require(v.at >= 0 && v.at < self.ground.size() && v.speed > 0 && self.ground.has_kind(v.kind),
            "a robot's vertex, speed or kind is out of range");
  }
  return within(seconds, kAnyWork,
                [&](Allowance& allowance) { return self.step(reports, allowance); });
}

void bind_booking(nb::module_& module) {
  nb::class_<BookingPlanner>(module, "BookingPlanner")
      .def("__init__", &make_booking)
      .def("set_lanes",
           [](BookingPlanner& self, Workspace& kernel) { self.open_only(lanes_of(kernel)); })
      .def("add_kind", [](BookingPlanner& self,
                          const std::vector<Lane>& barred) { return self.ground.add_kind(barred); })
      .def("step", &step_booking);
}

void bind_dispatch(nb::module_& module) {
  nb::class_<Dispatch>(module, "Dispatch")
      .def("__init__", &make<Dispatch>)
      .def("prepare",
           [](Dispatch& self, double seconds) {
             within(seconds, kAnyWork, [&](Allowance& allowance) { self.prepare(allowance); });
           })
      .def("set_tasks",
           [](Dispatch& self, std::vector<std::vector<Vertex>> tasks,
              const std::vector<int>& discounts, double share, double seconds) {
             for (auto& errands : tasks) errands = places_of(self.roads, std::move(errands));
             within(seconds, kAnyWork, [&](Allowance& allowance) {
               self.set_tasks(std::move(tasks), discounts, share, allowance);
             });
           })
      .def("length",
           [](Dispatch& self, Vertex start, std::vector<Vertex> errands) {
             return self.length(self.roads.checked(start),
                                places_of(self.roads, std::move(errands)));
           })
      .def("offers", [](Dispatch& self, Vertex at, bool any_heading, int own, nb::bytearray taken,
                        size_t count) {
        const auto& members = self.roads.members(self.roads.place(self.roads.checked(at)));
        return self.offers(any_heading ? members : std::vector{at}, own,
                           {taken.c_str(), taken.c_str() + taken.size()}, count);
      });
  module.attr("STEP") = kStep;
}

}  // namespace
}  // namespace mapf::traffic

MAPF_PLUGIN(module) {
  mapf::traffic::bind_planners(module);
  mapf::traffic::bind_booking(module);
  mapf::traffic::bind_dispatch(module);
}
