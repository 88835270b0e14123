// Robots' trips, and who has booked what for when.
#pragma once

#include "ground.hpp"

namespace mapf::traffic {

struct Leg {
  int move;
  Time start, end;
};

// A robot stays for ever where its trip ends. So after its goal, a trip has a tail that takes it
// out of the others' ways, which it drives only if it has no new goal by then.
struct Trip {
  std::vector<Leg> legs;
  int head = kNone;       // how many of them lead to the goal, if they do
  Time arrival = kNever;  // at the goal
};

struct Vehicle {
  int64_t name = 0;
  // Where it stands, or will once the move `under_way` has ended.
  Vertex at = kNone;
  int goal = kNone;  // a place
  int kind = 0;
  double speed = 1;
  bool is_held = false, is_moving = false;

  Ground::Distances distances;  // to its goal, once they have been needed
  Leg under_way{kNone, 0, 0};
  Time ready = 0;  // for its next move
  Trip trip;
};

class Bookings {
 public:
  struct Booking {
    Time from, to;
    int robot;
  };

  explicit Bookings(const Ground& ground) : ground_(ground), by_held_(ground.held_count()) {}

  void clear();
  void lay(int robot, const Vehicle& vehicle);
  void lift(int robot, const Vehicle& vehicle);
  const std::vector<Booking>& of(int32_t held) const { return by_held_[held]; }
  // Adds the robots that this one runs into, and returns when it first does.
  Time clashes(int robot, const Vehicle& vehicle, std::vector<int>& others) const;

 private:
  const Ground& ground_;
  std::vector<std::vector<Booking>> by_held_;
  Held used_;
  std::vector<char> is_used_ = std::vector<char>(by_held_.size());
};

}  // namespace mapf::traffic
