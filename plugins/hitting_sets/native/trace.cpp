#include "trace.hpp"

namespace mapf::delays {
namespace {
constexpr Tick kMovesOfABox = 8, kMostBoxes = 1000;
}

void Box::add(const Fleet& fleet, const UntimedAction& action) {
  const Graph& graph = fleet.graph();
  const auto include = [&](Vertex v, double radius) {
    const Point centre = graph.has_positions() ? graph.position(v) : Point{double(v), 0, 0};
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], centre[axis] - radius);
      high[axis] = std::max(high[axis], centre[axis] + radius);
    }
  };
  for (Vertex v : {action.source, action.target})
    include(fleet.discs ? v : graph.place(v), fleet[action.agent].radius);
  if (fleet.has_wide_holds)
    each_hold(fleet, action, [&](Place place, Tick) { include(place % graph.size(), 0); });
}

Trace::Trace(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps) {
  find_boxes(fleet, routes, steps);
  find_holds(fleet, routes, steps);
  fleet.budget.spend(steps.size() / 8 + holds.size() / 4);
}

void Trace::find_boxes(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps) {
  const Tick length = kMovesOfABox * fleet.graph().longest;
  const Tick count = (steps.back().begins + fleet.robust) / length + 2;
  if (count > kMostBoxes) return;
  boxes_.resize(count);
  for (const Step& step : steps) {
    // A stay that takes no time lies in the box of the move before it.
    if (&step != &steps[0] && step.left == step.begins && !routes.actions[step.action].moves())
      continue;
    const Tick end = shifted(routes.timed(step).end, fleet.robust);
    for (Tick index = step.begins / length; index <= std::min(end / length, count - 1); ++index)
      boxes_[index].add(fleet, routes.actions[step.action]);
  }
}

void Trace::find_holds(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps) {
  if (fleet.discs && !fleet.has_wide_holds) return;
  // Only the holds of the step before can go on.
  std::vector<size_t> before, now;
  for (int i = 0; i < int(steps.size()); ++i, std::swap(before, now), now.clear()) {
    const Tick end = routes.timed(steps[i]).end;
    each_hold(fleet, routes.actions[steps[i].action], [&](Place place, Tick since) {
      const Tick first = steps[i].begins + since;
      const auto goes_on = [&](size_t old) {
        return holds[old].place == place && holds[old].last + 1 >= first;
      };
      if (const auto old = std::find_if(before.begin(), before.end(), goes_on); old != before.end())
        holds[*old].last = end, holds[*old].last_step = i, now.push_back(*old);
      else
        now.push_back(holds.size()), holds.push_back({place, first, end, i, i});
    });
    fleet.budget.spend(before.size() * now.size() / 128);
  }
  std::sort(holds.begin(), holds.end(), [](const Hold& a, const Hold& b) {
    return std::tie(a.place, a.first) < std::tie(b.place, b.first);
  });
}

bool Trace::may_meet(const Trace& other) const {
  if (boxes_.empty() || other.boxes_.empty()) return true;
  for (size_t i = 0; i < std::max(boxes_.size(), other.boxes_.size()); ++i) {
    const Box& a = boxes_[std::min(i, boxes_.size() - 1)];
    const Box& b = other.boxes_[std::min(i, other.boxes_.size() - 1)];
    if (a.overlaps(b)) return true;
  }
  return false;
}

}  // namespace mapf::delays
