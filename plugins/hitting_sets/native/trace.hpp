// Where a path is in each stretch of time, which shows at a glance that most paths never meet.
#pragma once

#include <cmath>

#include "route_search.hpp"

namespace mapf::delays {

// Two actions collide only if their boxes overlap.
struct Box {
  // A disc's box has the ends of its action. Each place that it holds stands for some one point.
  void add(const Fleet& fleet, const UntimedAction& action);
  bool overlaps(const Box& other) const {
    const auto along = [&](int axis) {
      return low[axis] <= other.high[axis] && other.low[axis] <= high[axis];
    };
    return along(0) && along(1) && along(2);
  }

  Point low{INFINITY, INFINITY, INFINITY}, high{-INFINITY, -INFINITY, -INFINITY};
};

// A path holds a place without a break, over these ticks and by these steps.
struct Hold {
  Place place;
  Tick first, last;
  int first_step, last_step;
};

class Trace {
 public:
  Trace(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps);

  bool may_meet(const Trace& other) const;
  size_t bytes() const { return sizeof(Box) * boxes_.size() + sizeof(Hold) * holds.capacity(); }

  std::vector<Hold> holds;  // by place, and then by `first`

 private:
  void find_boxes(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps);
  void find_holds(const Fleet& fleet, const Routes& routes, const std::vector<Step>& steps);

  std::vector<Box> boxes_;  // the last lasts for ever; with none, it may be anywhere
};

}  // namespace mapf::delays
