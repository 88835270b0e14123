#include "mapf/plugin.hpp"
#include "pebbles.hpp"
#include "relaxation.hpp"

namespace mapf {
namespace {

const std::vector<int>& ascending(const Fleet& fleet, const std::vector<int>& agents) {
  for (int agent : agents) fleet.checked(agent);
  require(std::adjacent_find(agents.begin(), agents.end(), std::greater_equal<>()) == agents.end(),
          "the agents must be in ascending order");
  return agents;
}

std::vector<Tour> plain_tours(Fleet& fleet, const std::vector<int>& agents) {
  require(fleet.unit && !fleet.discs, "configurations need points in unit time");
  std::vector<Tour> tours;
  for (int agent : ascending(fleet, agents))
    tours.push_back({fleet[agent].start, {{fleet.guide(agent, false).legs.back()}}});
  return tours;
}

struct AttachedConfigurations : Configurations {
  AttachedConfigurations(Workspace& w, std::vector<int> members, uint64_t seed,
                         std::unique_ptr<PointRelaxation> relaxed = nullptr)
      : Configurations(relaxed ? relaxed->graph() : w.fleet.graph(),
                       relaxed ? relaxed->tours : plain_tours(w.fleet, members), seed, !relaxed,
                       w.budget),
        workspace(w),
        agents(std::move(members)),
        relaxation(std::move(relaxed)) {}

  std::vector<PathPtr> paths(const std::vector<uint32_t>& route) {
    const std::vector<Hop> moves = hops(route);
    require(distances(route.back()).first == 0, "a route ends at the goals");
    if (relaxation) return relaxation->paths(moves);
    std::vector<States> states;
    for (int agent : agents) states.push_back({{workspace.fleet[agent].start, 0}});
    for (auto [step, member, to] : moves) {
      States& own = states[member];
      if (own.back().second < step - 1) own.emplace_back(own.back().first, step - 1);
      own.emplace_back(to, step);
    }
    std::vector<PathPtr> paths;
    for (const States& own : states) {
      workspace.budget.spend(1 + route.size() / 8);
      paths.push_back(workspace.fleet.checked_path(agents[paths.size()], own));
    }
    return paths;
  }

  std::optional<Pebbles> classic() const {
    if (!relaxation) return std::nullopt;
    return Pebbles::of(relaxation->graph(), relaxation->tours, workspace.budget);
  }

  std::vector<PathPtr> timed(const std::vector<States>& plan) {
    require(classic() && plan.size() == agents.size(), "the plan must be one of `classic`");
    return relaxation->paths(Pebbles::hops(relaxation->graph(), relaxation->tours, plan));
  }

  Workspace& workspace;
  const std::vector<int> agents;
  const std::unique_ptr<PointRelaxation> relaxation;
};

void bind_configurations(nb::module_& module) {
  using Self = AttachedConfigurations;
  nb::class_<Self>(module, "Configurations")
      .def(
          "__init__",
          [](Self* self, Workspace& w, std::vector<int> agents, uint64_t seed) {
            released(w, [&] { new (self) Self(w, std::move(agents), seed); });
          },
          nb::keep_alive<1, 2>())
      .def_static(
          "relaxed",
          [](Workspace& w, std::vector<int> agents, uint64_t seed, int attempt, nb::list suspects) {
            std::vector<int> blocked;
            std::unique_ptr<Self> made(released(w, [&]() -> Self* {
              auto relaxation =
                  PointRelaxation::of(w.fleet, ascending(w.fleet, agents), seed, attempt, blocked);
              if (!relaxation) return nullptr;
              return new Self(w, std::move(agents), seed + attempt, std::move(relaxation));
            }));
            for (int agent : blocked) suspects.append(agent);
            return made.release();
          },
          nb::keep_alive<0, 1>())
      .def("successor",
           [](Self& self, uint32_t number) {
             return released(self.workspace, [&] { return self.successor(number); });
           })
      .def("use_lanes",
           [](Self& self, bool wanted) {
             released(self.workspace, [&] { self.use_lanes(wanted); });
           })
      .def("distances",
           [](Self& self, uint32_t number) {
             Workspace::Turn turn(self.workspace);
             return self.distances(number);
           })
      .def("busy",
           [](Self& self, uint32_t first, uint32_t second) {
             Workspace::Turn turn(self.workspace);
             return self.busy(first, second);
           })
      .def("paths", [](Self& self, const std::vector<uint32_t>& route) {
        return released(self.workspace, [&] { return self.paths(route); });
      });
  module.def("shape", [](Self& self) {
    const Graph& graph = self.relaxation ? self.relaxation->graph() : self.workspace.fleet.graph();
    return std::tuple(graph.size(), graph.undirected, graph.shortest);
  });
  module.def("classic", [](const Self& self) -> nb::object {
    const auto made = released(self.workspace, [&] { return self.classic(); });
    return made ? nb::object(nb::make_tuple(made->successors, made->trips)) : nb::none();
  });
  module.def("timed", [](Self& self, const std::vector<States>& plan) {
    return released(self.workspace, [&] { return self.timed(plan); });
  });
}

}  // namespace

}  // namespace mapf

MAPF_PLUGIN(module) { mapf::bind_configurations(module); }
