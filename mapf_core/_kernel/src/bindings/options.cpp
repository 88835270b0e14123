#include "bindings/options.hpp"

#include "assignment/assignment.hpp"
#include "bindings/reserving.hpp"

namespace mapf {
namespace {

using JourneyRow =
    std::tuple<std::optional<Tick>, Tick, bool, std::vector<Vertex>, std::vector<Vertex>,
               std::shared_ptr<Holds>, std::optional<std::shared_ptr<Graph>>>;

std::shared_ptr<const Journey> make_trip(const JourneyRow& row) {
  const auto& [release, deadline, leaves, via, goals, holds, fuel] = row;
  return std::make_shared<Journey>(
      Journey{release, checked_tick(deadline), leaves, via, goals, holds, fuel.value_or(nullptr)});
}

void make_options(Options* self, const std::vector<JourneyRow>& trips, Tick robust,
                  const std::vector<std::tuple<AgentRow, JourneyRow, States>>& obstacles) {
  Options options{{}, {robust, {}}};
  for (const JourneyRow& row : trips) options.trips.push_back(make_trip(row));
  for (const auto& [body, trip, states] : obstacles) {
    const auto& [graph, start, goal, radius] = body;
    options.setting.obstacles.push_back({{graph, start, goal, radius, make_trip(trip)}, states});
  }
  new (self) Options(std::move(options));
}

Fleet& with_options(Workspace& w) {
  require(w.fleet.has_options, "this needs an instance with options");
  return w.fleet;
}

Action checked_action(const Fleet& fleet, const std::tuple<Vertex, Vertex, Tick, Tick>& row) {
  const auto [source, target, start, end] = row;
  return {fleet.graph().checked(source), fleet.graph().checked(target), checked_tick(start),
          checked_tick(end)};
}

void bind_reservations(nb::module_& module) {
  struct Self : Reservations {
    Self(Workspace& w, const std::vector<int>& awaited)
        : Reservations(with_options(w), awaited), workspace(w) {}
    Workspace& workspace;
  };
  const auto set = [](Self& self, int agent, PathPtr path) { self.set(agent, path); };
  bind_reserving<Self>(module, "Reservations", set)
      .def(
          "__init__",
          [](Self* self, Workspace& w, const std::vector<int>& awaited) {
            released(w, [&] { new (self) Self(w, awaited); });
          },
          nb::keep_alive<1, 2>())
      .def("straighter",
           [](Self& self, int agent, const Path& old) {
             Workspace& w = self.workspace;
             return released(w, [&] {
               return w.low_level.straighter(w.fleet.checked(agent), self, w.own(old));
             });
           })
      .def("plan", [](Self& self, int agent, Tick bound) {
        Workspace& w = self.workspace;
        return released(w, [&] {
          return w.low_level.path_around(w.fleet.checked(agent), self, checked_tick(bound));
        });
      });
}

}  // namespace

void bind_options(nb::module_& module, nb::class_<Workspace>& workspace) {
  using ActionRow = std::tuple<Vertex, Vertex, Tick, Tick>;
  nb::class_<Holds>(module, "Holds")
      .def(nb::init<const Graph&, Vertex, Place, std::vector<std::pair<Vertex, Place>>,
                    const std::vector<std::tuple<Vertex, Vertex, Place>>&, Place>());
  nb::class_<Options>(module, "Options").def("__init__", &make_options);
  bind_reservations(module);
  workspace
      .def("places",
           [](Workspace& w, int agent, Vertex v) {
             const Fleet& fleet = with_options(w);
             const auto held = fleet.trip(fleet.checked(agent)).holds->at(fleet.graph().checked(v));
             return std::vector<Place>(held.begin(), held.end());
           })
      .def("margin", [](Workspace& w, Place place) { return with_options(w).margin(place); })
      .def("shared_place",
           [](Workspace& w, int a, const ActionRow& first, int b, const ActionRow& second) {
             const Fleet& fleet = with_options(w);
             const auto found = fleet.shared_place(fleet.checked(a), checked_action(fleet, first),
                                                   fleet.checked(b), checked_action(fleet, second));
             return found ? std::optional(std::tuple(found->place, found->since, found->until))
                          : std::nullopt;
           })
      .def("goal_costs",
           [](Workspace& w, int agent) {
             return released(w, [&] { return w.fleet.goal_costs(w.fleet.checked(agent)); });
           })
      .def("assign", [](Workspace& w, const std::vector<Offers>& rows,
                        const std::vector<int32_t>& former, Tick most) {
        return released(w, [&] { return cheapest_assignment(rows, former, most, w.budget); });
      });
}

}  // namespace mapf
