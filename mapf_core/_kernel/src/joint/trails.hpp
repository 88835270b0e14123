// The places that an agent still holds under `robust`, after it has moved on.
// Each distinct trail has a number, which is part of a joint state.
#pragma once

#include <map>
#include <optional>

#include "mapf/graphs/holds.hpp"

namespace mapf {

class Trails {
 public:
  static constexpr int32_t kEmpty = 0;
  explicit Trails(Tick robust) : robust_(robust) { number(); }

  // The trail `step` ticks later. `ended` is the action that ends then, if one does.
  int32_t after(int32_t trail, Tick step, const Holds& holds, const std::optional<Action>& ended) {
    marks_.clear();
    for (auto [place, age] : *trails_[trail])
      if (age + step < robust_) marks_.emplace_back(place, age + step);
    if (ended)
      holds.each(*ended, [&](Place place, Tick) {
        if (place < holds.lasting) marks_.emplace_back(place, 0);
      });
    std::sort(marks_.begin(), marks_.end());
    const auto same_place = [](const Mark& a, const Mark& b) { return a.first == b.first; };
    marks_.erase(std::unique(marks_.begin(), marks_.end(), same_place), marks_.end());
    return number();
  }

  // Whether an action, timed from now, comes too soon after the trail.
  bool blocks(int32_t trail, const Holds& holds, const Action& action) const {
    bool blocked = false;
    holds.each(action, [&](Place wanted, Tick since) {
      for (auto [place, age] : *trails_[trail])
        blocked |= place == wanted && age + since <= robust_;
    });
    return blocked;
  }

 private:
  using Mark = std::pair<Place, Tick>;  // and the ticks since it was last held

  int32_t number() {
    const auto [it, is_new] = numbers_.try_emplace(marks_, int32_t(trails_.size()));
    if (is_new) trails_.push_back(&it->first);
    return it->second;
  }

  Tick robust_;
  std::vector<Mark> marks_;
  std::map<std::vector<Mark>, int32_t> numbers_;
  std::vector<const std::vector<Mark>*> trails_;
};

}  // namespace mapf
