// Keeps a whole trip for every robot that drives at its own pace, and goes on improving them.
//
// The trips never clash, so robots that keep their order at every place never lock each other in,
// however late they run. Times are only estimates, and are worked out anew before each step. A
// robot may book through others if they can then book anew, and the fleet gains by it.
#pragma once

#include "trip_search.hpp"

namespace mapf::traffic {

class BookingPlanner {
 public:
  BookingPlanner(Ground ground, double effort, uint64_t seed)
      : ground(std::move(ground)),
        bookings_(this->ground),
        search_(this->ground, bookings_),
        effort_(effort),
        dice_(seed) {}
  BookingPlanner(const BookingPlanner&) = delete;

  void open_only(const std::vector<Lane>& lanes);
  // Each robot's next vertex. Of a report, only the members up to `is_moving` are read.
  std::vector<Vertex> step(const std::vector<Vehicle>& reports, Allowance& allowance);

  Ground ground;

 private:
  // What is remembered of a robot, to guess the times that nobody tells.
  struct Memory {
    Time due = 0;  // the end of its move, as first thought
    Time has_goal_since = 0, held_since = kNever, arrived = kNever;
    bool is_new = true;  // its goal has had no turn yet
  };
  // A robot that a chain has drawn in, with the trip that it had.
  struct Link {
    int robot;
    Trip trip;
    Time solid;
    int searches;
    int rank;  // how many pushes lie between the first robot and this one
  };

  void recognize(const std::vector<Vehicle>& reports);
  void follow(Vehicle& vehicle, Memory& memory, const Vehicle& report);
  void advance_clock();
  void estimate(Vehicle& vehicle, Memory& memory);
  void retime();

  void improve(Allowance& allowance);
  void try_chain(int first, Allowance& allowance);
  bool rebook(int first, Allowance& allowance);
  Link& enlist(int robot);
  Time released(const Vehicle& vehicle) const;
  double cost(int robot, const Trip& trip) const;

  Bookings bookings_;
  TripSearch search_;
  const double effort_;
  Dice dice_;
  std::vector<Vehicle> vehicles_;
  std::vector<Memory> memories_;
  // The estimated time, and the usual lengths of a stay at a goal and of the way to one.
  Time now_ = 1, stay_ = 0, trip_ = 20;
  // What it costs not to arrive. It must be worth while to wait for the slowest robot.
  Time not_arriving_ = 0;
  double chains_due_ = 0;
  std::vector<Link> chain_;
  std::vector<Time> solid_;
  // For each number that can be held: who stands on it, and when it is next free.
  std::vector<int> standing_ = std::vector<int>(ground.held_count(), kNone);
  std::vector<Time> free_ = std::vector<Time>(ground.held_count());
};

}  // namespace mapf::traffic
