// Collisions under the model's options: agents that hold sets of places, for spans that may
// outlast their actions, and that are not always on the map.
#include "mapf/graphs/fleet.hpp"

namespace mapf {
namespace {

// Past this `robust`, each single wait of one path would collide with too many of another's.
constexpr Tick kLongHold = 16;
constexpr size_t kStepsBetweenPolls = 1 << 16;

std::vector<Action> with_waits_merged(const Path& path) {
  std::vector<Action> actions{path.entry()};
  for (size_t i = 0; i < path.size(); ++i) {
    const Action action = path.action(i);
    if (i && action.target == path.vertex(i - 1) && action.source == action.target)
      actions.back().end = action.end;
    else
      actions.push_back(action);
  }
  return actions;
}

}  // namespace

std::optional<SharedPlace> Fleet::shared_place(int a, const Action& first, int b,
                                               const Action& second) const {
  std::optional<SharedPlace> found;
  const Tick last = std::min(first.end, second.end);
  trip(a).holds->each(first, [&](Place place, Tick a_since) {
    trip(b).holds->each(second, [&](Place other, Tick b_since) {
      const Tick since = std::max(a_since, b_since);
      if (place == other && since - margin(place) <= last && (!found || since < found->since))
        found = {place, since, last};
    });
  });
  return found;
}

Tick Fleet::any_collision(int a, const Action& first, int b, const Action& second) const {
  if (const auto shared = shared_place(a, first, b, second))
    return std::min(shared->since, shared->until);
  const Tick start = std::max(first.start, second.start), end = std::min(first.end, second.end);
  const bool instant = first.start == first.end || second.start == second.end;
  if (start > end || (start == end && !instant)) return -1;
  return collision(a, first, b, second);
}

// Stops, and returns true, as soon as `visit` does.
template <class Visit>
bool Fleet::each_collision(int a, const Action& action, int b, const Path& path,
                           Visit visit) const {
  const auto check = [&](const Action& theirs) {
    const Tick tick = any_collision(a, action, b, theirs);
    return tick >= 0 && visit(Collision{tick, action, theirs});
  };
  const Tick first = action.start - robust, last = action.end + robust;
  if (first <= path.time(0) && check(path.entry())) return true;
  for (size_t i = path.index_at(first - 1); i < path.size() && path.time(i) <= last; ++i) {
    if (check(path.action(i))) return true;
    if (i % kStepsBetweenPolls == kStepsBetweenPolls - 1) budget.poll();
  }
  return false;
}

std::vector<Collision> Fleet::collisions_with_options(int a, const Path& first, int b,
                                                      const Path& second, size_t count) const {
  std::vector<Collision> found;
  const auto add = [&](const Collision& collision) {
    found.push_back(collision);
    return found.size() >= count;
  };
  bool enough = false;
  if (robust <= kLongHold) {
    enough = each_collision(a, first.entry(), b, second, add);
    for (size_t i = 0; i < first.size() && !enough; ++i)
      enough = each_collision(a, first.action(i), b, second, add);
  } else {
    const std::vector<Action> theirs = with_waits_merged(second);
    auto from = theirs.begin();
    for (const Action& own : with_waits_merged(first)) {
      while (from != theirs.end() && from->end < own.start - robust) ++from;
      auto it = from;
      for (; it != theirs.end() && it->start <= own.end + robust && !enough; ++it)
        if (const Tick tick = any_collision(a, own, b, *it); tick >= 0)
          enough = add({tick, own, *it});
      budget.spend((it - from) / 8);
    }
  }
  std::stable_sort(found.begin(), found.end(), [](auto& x, auto& y) { return x.tick < y.tick; });
  return found;
}

bool Fleet::collides_with_options(int a, const Action& action, int b, const Path& path) const {
  return each_collision(a, action, b, path, [](const Collision&) { return true; });
}

}  // namespace mapf
