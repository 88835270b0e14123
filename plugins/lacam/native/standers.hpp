// Bodies that stand on vertices, and which of them a move would touch.
#pragma once

#include "mapf/collisions/offsets.hpp"
#include "squares.hpp"

namespace mapf {

inline Place place_count(const Fleet& fleet) {
  return fleet.has_options ? fleet.places() : fleet.graph().size();
}

// Holds the places that `agent` would. A radius of zero touches no disc.
struct Body {
  int agent;
  double radius;
};

// Whether a disc that moves straight comes within `reach` of a vertex, or all but does.
inline bool passes_within(const Graph& map, Vertex source, Vertex target, Vertex v, double reach) {
  // Half of what the kernel allows, so that rounding cannot make the two disagree the wrong way.
  constexpr double kAllowance = 5e-8;
  const Point from = map.position(source), to = map.position(target), at = map.position(v);
  double length = 0, along = 0, squared = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double stride = to[axis] - from[axis];
    length += stride * stride, along += stride * (at[axis] - from[axis]);
  }
  const double share = length > 0 ? std::clamp(along / length, 0.0, 1.0) : 0;
  for (int axis = 0; axis < 3; ++axis)
    squared += std::pow(from[axis] + (to[axis] - from[axis]) * share - at[axis], 2);
  return squared < std::pow(reach - kAllowance, 2);
}

class Standers {
 public:
  Standers(Fleet& fleet, double side)
      : fleet_(fleet), by_place_(place_count(fleet)), by_square_(fleet.graph(), side) {}

  // The same name may stand for several bodies.
  void add(int name, Body body, Vertex v) {
    each_list(body, v, v, [&](List& list) { list.push_back({name, v, body.radius}); });
  }
  void remove(int name, Body body, Vertex v) {
    const auto is_named = [&](const Stander& each) { return each.name == name; };
    each_list(body, v, v, [&](List& list) {
      list.erase(std::remove_if(list.begin(), list.end(), is_named), list.end());
    });
  }

  // Calls `visit(name)`, perhaps more than once for a name. With equal ends, the body stands.
  template <class Visit>
  void each_touched(Body body, Vertex source, Vertex target, Visit visit) {
    each_held(body, source, target, [&](const List& list) {
      for (const Stander& each : list) visit(each.name);
    });
    if (body.radius == 0) return;
    fleet_.budget.spend(1);
    by_square_.each(source, target, body.radius, [&](const List& list) {
      for (const auto& [name, v, radius] : list)
        if (passes_within(fleet_.graph(), source, target, v, body.radius + radius)) visit(name);
    });
  }
  bool touches_any(Body body, Vertex v) {
    bool found = false;
    each_touched(body, v, v, [&](int) { found = true; });
    return found;
  }

 private:
  struct Stander {
    int name;
    Vertex vertex;
    double radius;
  };
  using List = std::vector<Stander>;

  template <class Visit>
  void each_held(Body body, Vertex source, Vertex target, Visit visit) {
    // A point that holds no place where it starts must still not be met head on.
    if (!fleet_.discs) visit(by_place_[fleet_.graph().place(target)]);
    if (!fleet_.has_options) return;
    each_place(fleet_, body.agent, {source, target, 0, source != target}, [&](Place place, Tick) {
      if (fleet_.discs || place != fleet_.graph().place(target)) visit(by_place_[place]);
    });
  }
  template <class Visit>
  void each_list(Body body, Vertex source, Vertex target, Visit visit) {
    each_held(body, source, target, visit);
    if (body.radius > 0) by_square_.each(source, target, body.radius, visit);
  }

  Fleet& fleet_;
  std::vector<List> by_place_;
  Squares<Stander> by_square_;
};

}  // namespace mapf
