#include "bindings/options.hpp"

namespace mapf {
namespace {

using PrimitiveRow = std::tuple<int32_t, Vertex, Vertex, Tick, Tick>;
using WatchRow =
    std::tuple<std::function<int32_t(int32_t, Vertex, Vertex, Tick, Tick)>, Tick, Tick>;

template <class Result, class... Arguments>
Callback<Result, Arguments...> callback(std::function<Result(Arguments...)> function) {
  return Callback<Result, Arguments...>([function = std::move(function)](
                                            PythonRaised::Restore& restore,
                                            Arguments... arguments) {
    try {
      return function(arguments...);
    } catch (nb::python_error& error) {
      restore = [kept = std::make_shared<nb::python_error>(std::move(error))] { kept->restore(); };
    } catch (const nb::cast_error&) {
      restore = [] { PyErr_SetString(PyExc_RuntimeError, "a callback returned the wrong type"); };
    } catch (const std::bad_alloc&) {
      restore = [] { PyErr_NoMemory(); };
    }
    return Result();
  });
}

// The stable ABI has no access to a sequence's array of items.
PyObject* item_of(PyObject* list_or_tuple, size_t index) {
#if defined(Py_LIMITED_API)
  return (PyList_Check(list_or_tuple) ? PyList_GetItem : PyTuple_GetItem)(list_or_tuple, index);
#else
  return PySequence_Fast_GET_ITEM(list_or_tuple, index);
#endif
}

std::shared_ptr<Primitives> make_primitives(Workspace& w, const std::vector<PrimitiveRow>& rows,
                                            const std::vector<WatchRow>& watches) {
  auto made = std::make_shared<Primitives>();
  made->owner = w.fleet.id;
  for (auto [number, source, target, first, last] : rows) {
    const Kind kind = Kind(number);
    require(number >= 0 && kind <= Kind::kBanFinish, "no primitive has that kind");
    require(kind < Kind::kBanPlace || w.fleet.has_options,
            "that primitive needs an instance with options");
    if (kind == Kind::kBanPlace)
      require(source >= 0 && source < w.fleet.places(), "no place has that number");
    else
      w.fleet.graph().checked(source), w.fleet.graph().checked(target);
    require(checked_tick(first) != kForever, "a range must begin");
    require(kind != Kind::kRequireMove || source != target, "a required move joins two vertices");
    require((kind != Kind::kSamePhase && kind != Kind::kOtherPhase) ||
                (first < last && last != kForever),
            "phases are compared at an earlier and a later tick");
    // An empty range bans nothing; as a requirement it stays, and nothing meets it.
    if (last < first && (kind <= Kind::kBanMove || kind >= Kind::kBanPlace)) continue;
    if (last < first)
      made->primitives.push_back({Kind::kFinishWithin, 0, 0, 1, 0});
    else
      made->primitives.push_back({kind, source, target, first, checked_tick(last)});
  }
  for (const auto& [step, first, last] : watches) {
    require(step && checked_tick(first) <= checked_tick(last) && last != kForever,
            "a watch needs a step function and a range that ends");
    made->watches.push_back({callback(step), first, last});
  }
  return made;
}

// Brings a conflict avoidance table up to date with one path, or None, for each agent.
ConflictAvoidanceTable& synced(Workspace& w, const nb::sequence& paths, bool side) {
  Workspace::Turn turn(w);
  const nb::object all = nb::steal(PySequence_Fast(paths.ptr(), "expected a list of paths"));
  if (!all) throw nb::python_error();
  const size_t size = w.fleet.size();
  require(nb::len(all) == size, "every agent needs a path or None");
  // Few paths change between calls, so the objects are compared before any is looked into.
  using Objects = std::vector<nb::object>;
  if (!w.mirror[side]) w.mirror[side] = std::make_shared<Objects>(size);
  nb::object* known = static_cast<Objects*>(w.mirror[side].get())->data();
  ConflictAvoidanceTable& cat = w.cat(side);
  for (size_t agent = 0; agent < size; ++agent) {
    const nb::handle item = item_of(all.ptr(), agent);
    if (item.is(known[agent])) continue;
    if (!item.is_none() && !nb::isinstance<Path>(item)) throw nb::type_error("expected a path");
    const PathPtr path = item.is_none() ? nullptr : nb::cast<PathPtr>(item);
    if (path) w.own(*path);
    cat.set(int(agent), path);
    known[agent] = nb::borrow(item);
  }
  return cat;
}

// Offsets of one of a's actions against b's being at, leaving or entering each of some vertices.
auto offsets_around(Workspace& w, int a, Vertex source, Vertex target, int b,
                    const std::vector<Vertex>& around) {
  const Graph& graph = *w.fleet[w.fleet.checked(b)].graph;
  w.fleet.checked(a), graph.checked(source), graph.checked(target);
  std::vector<std::tuple<Vertex, Vertex, Tick, Tick>> found;
  const auto add = [&](Vertex from, Vertex to) {
    if (auto span = w.fleet.offsets(a, source, target, b, from, to))
      found.emplace_back(from, to, span->first, span->second);
  };
  for (Vertex v : around) {
    add(graph.checked(v), v);
    for (Arc arc : graph.out(v)) add(v, arc.to);
    for (Arc arc : graph.in(v))
      if (std::find(around.begin(), around.end(), arc.to) == around.end()) add(arc.to, v);
  }
  return found;
}

auto as_tuple(const Action& action) {
  return std::tuple(action.source, action.target, action.start, action.end);
}

void bind_planning(nb::class_<Workspace>& type) {
  type.def("primitives", &make_primitives)
      .def("union",
           [](Workspace& w, std::shared_ptr<Primitives> base, const Primitives& more) {
             w.own(*base), w.own(more);
             require(!more.parent, "only a plain set of primitives can be added");
             auto both = std::make_shared<Primitives>(more);
             both->parent = std::move(base);
             return both;
           })
      .def("make_path", [](Workspace& w, int agent,
                           const States& states) { return w.fleet.checked_path(agent, states); })
      .def("cost",
           [](Workspace& w, int agent, const Primitives& primitives) {
             return released(
                 w, [&] { return w.low_level.cost(w.fleet.checked(agent), w.own(primitives)); });
           })
      .def("earliest",
           [](Workspace& w, int agent, const Primitives& primitives, Vertex target, Tick bound) {
             return released(w, [&] {
               return w.low_level.earliest(w.fleet.checked(agent), w.own(primitives),
                                           w.fleet.graph().checked(target), checked_tick(bound));
             });
           })
      .def("plan",
           [](Workspace& w, int agent, const Primitives& primitives, nb::sequence paths, bool side,
              Tick least, Tick bound) {
             const ConflictAvoidanceTable& cat = synced(w, paths, side);
             return released(w, [&] {
               return w.low_level.path(w.fleet.checked(agent), w.own(primitives), cat,
                                       checked_tick(least), checked_tick(bound));
             });
           })
      .def("mdd",
           [](Workspace& w, int agent, const Primitives& primitives, Tick cost) {
             require(w.fleet.unit && !w.fleet.discs, "MDDs need points in unit time");
             return released(w, [&] {
               return w.mdd_builder().build(w.fleet.checked(agent), w.own(primitives),
                                            checked_time(checked_tick(cost)));
             });
           })
      .def("propagate_mutexes",
           [](Workspace& w, const Mdd& first, const Mdd& second, uint64_t effort) {
             require(!w.fleet.graph().has_shared_places(), "mutexes need one vertex a place");
             const auto found = released(w, [&] {
               return w.mutex_propagator().analyse(w.own(first), w.own(second), effort);
             });
             return found ? std::optional(
                                std::tuple(found->blocked, found->tick, found->dead, found->layer))
                          : std::nullopt;
           });
}

void bind_scans(nb::class_<Workspace>& type) {
  type.def("colliders",
           [](Workspace& w, int agent, nb::sequence paths, bool side) {
             const ConflictAvoidanceTable& cat = synced(w, paths, side);
             require(cat.path(w.fleet.checked(agent)), "the agent has no path");
             return cat.colliders(agent);
           })
      .def("collisions",
           [](Workspace& w, int a, const Path& first, int b, const Path& second, size_t most) {
             const auto all = w.fleet.collisions(w.fleet.checked(a), w.own(first),
                                                 w.fleet.checked(b), w.own(second), SIZE_MAX);
             const size_t count = std::min(most, all.size());
             nb::list spread;
             for (size_t i = 0; i < count; ++i) {
               const Collision& collision = all[i ? i * (all.size() - 1) / (count - 1) : 0];
               spread.append(std::tuple(collision.tick, as_tuple(collision.first),
                                        as_tuple(collision.second)));
             }
             return spread;
           })
      .def("offsets",
           [](Workspace& w, int a, Vertex a_source, Vertex a_target, int b, Vertex b_source,
              Vertex b_target) {
             for (Vertex v : {a_source, a_target, b_source, b_target}) w.fleet.graph().checked(v);
             return w.fleet.offsets(w.fleet.checked(a), a_source, a_target, w.fleet.checked(b),
                                    b_source, b_target);
           })
      .def("offsets_around", &offsets_around)
      .def("loops", [](Workspace& w, nb::tuple paths, const std::vector<int>& agents, Tick horizon,
                       Tick memory, size_t count) {
        Workspace::Turn turn(w);
        std::vector<const Path*> chosen;
        for (int agent : agents) {
          require(agent >= 0 && size_t(agent) < paths.size(), "no agent has that number");
          chosen.push_back(&w.own(nb::cast<const Path&>(paths[agent])));
        }
        return find_loops(chosen, w.fleet.settled(agents), horizon, checked_tick(memory), count,
                          w.scratch, w.budget);
      });
}

}  // namespace

void bind_workspace(nb::module_& module) {
  nb::class_<Workspace> type(module, "Workspace");
  type.def(
          "__init__",
          [](Workspace* self, const std::vector<AgentRow>& rows, double seconds, double megabytes,
             std::function<void()> heartbeat, const Options* options) {
            std::vector<Fleet::Agent> agents;
            for (const auto& [graph, start, goal, radius] : rows)
              agents.push_back({graph, start, goal, radius});
            require(!options || options->trips.size() == rows.size(), "every agent needs a trip");
            for (size_t i = 0; options && i < rows.size(); ++i) agents[i].trip = options->trips[i];
            new (self) Workspace(std::move(agents),
                                 Budget(seconds, megabytes, callback(std::move(heartbeat))),
                                 options ? options->setting : Fleet::Setting{});
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none() = nb::none())
      .def("twin",
           [](Workspace& w, std::function<void()> heartbeat) {
             Workspace::Turn turn(w);
             return new Workspace(w, Budget(INFINITY, INFINITY, callback(std::move(heartbeat))));
           })
      .def_prop_ro("work", [](Workspace& w) { return w.budget.work(); })
      .def("lift_limits", [](Workspace& w) { w.budget.lift_limits(); })
      .def("spend", [](Workspace& w, uint32_t work) {
        w.budget.spend(work);
        w.budget.poll();
      });
  bind_planning(type);
  bind_scans(type);
  bind_options(module, type);
}

}  // namespace mapf
