// How the booking planner keeps up with the fleet.
#include <cmath>
#include <unordered_map>

#include "booking.hpp"

namespace mapf::traffic {
namespace {

constexpr Time kMoment = 0.01, kLongestStay = 30;
constexpr double kLearningRate = 0.1;

// What is overdue is thought to take as long again.
Time expected(Time due, Time now) { return now + std::abs(due - now) + kMoment; }

}  // namespace

void BookingPlanner::open_only(const std::vector<Lane>& lanes) {
  ground.open_only(lanes);
  for (Vehicle& vehicle : vehicles_) vehicle.distances = nullptr;
  for (Memory& memory : memories_) memory.is_new = true;
}

std::vector<Vertex> BookingPlanner::step(const std::vector<Vehicle>& reports,
                                         Allowance& allowance) {
  recognize(reports);
  advance_clock();
  for (size_t i = 0; i < vehicles_.size(); ++i) estimate(vehicles_[i], memories_[i]);
  retime();
  improve(allowance);
  retime();
  std::vector<Vertex> next;
  for (const Vehicle& vehicle : vehicles_) {
    const auto& legs = vehicle.trip.legs;
    next.push_back(!legs.empty() && legs[0].start <= now_ ? ground.move(legs[0].move).to
                                                          : vehicle.at);
  }
  return next;
}

void BookingPlanner::recognize(const std::vector<Vehicle>& reports) {
  std::unordered_map<int64_t, size_t> known;
  for (size_t i = 0; i < vehicles_.size(); ++i) known[vehicles_[i].name] = i;
  std::vector<Vehicle> vehicles;
  std::vector<Memory> memories;
  for (const Vehicle& report : reports) {
    if (const auto found = known.extract(report.name)) {
      vehicles.push_back(std::move(vehicles_[found.mapped()]));
      memories.push_back(memories_[found.mapped()]);
    } else {
      vehicles.push_back(report), memories.push_back({0, now_});
    }
    follow(vehicles.back(), memories.back(), report);
  }
  vehicles_ = std::move(vehicles), memories_ = std::move(memories);
}

void BookingPlanner::follow(Vehicle& vehicle, Memory& memory, const Vehicle& report) {
  if (auto& legs = vehicle.trip.legs; report.at != vehicle.at) {
    if (!legs.empty() && ground.move(legs[0].move).to == report.at) {
      vehicle.under_way = {legs[0].move, 0, 0};
      memory.due = now_ + legs[0].end - legs[0].start;
      legs.erase(legs.begin());
    } else {
      vehicle.under_way.move = kNone, memory.due = now_ + 1, memory.is_new = true;
      legs.clear();
    }
    vehicle.at = report.at;
  }
  const int place = ground.place(report.at);
  if (place == vehicle.goal && !report.is_moving && memory.arrived == kNever) {
    memory.arrived = std::max(now_, memory.due);
    trip_ += kLearningRate * (std::max(now_ - memory.has_goal_since, 1.0) - trip_);
  }
  if (report.goal != vehicle.goal) {
    vehicle.goal = report.goal, vehicle.distances = nullptr;
    memory.has_goal_since = now_, memory.is_new = true;
  }
  vehicle.is_held = report.is_held, vehicle.is_moving = report.is_moving;
}

// Nobody tells the time, so the moves that end are the clock. A held robot's may never end.
void BookingPlanner::advance_clock() {
  Time latest = 0;
  bool awaits_any = false;
  for (size_t i = 0; i < vehicles_.size(); ++i) {
    Vehicle& vehicle = vehicles_[i];
    awaits_any |= vehicle.is_moving && !vehicle.is_held && memories_[i].due > now_;
    if (vehicle.is_moving || vehicle.under_way.move == kNone) continue;
    latest = std::max(latest, memories_[i].due);
    vehicle.under_way.move = kNone, chains_due_ += effort_;
  }
  if (latest == 0 && !awaits_any) latest = now_ + 0.25, chains_due_ += effort_;
  now_ = std::max(latest, now_ + kMoment / 10);
}

void BookingPlanner::estimate(Vehicle& vehicle, Memory& memory) {
  const bool is_on_goal = ground.place(vehicle.at) == vehicle.goal;
  if (memory.arrived < kNever && !vehicle.is_held && !is_on_goal) {
    const Time stayed = now_ - std::exchange(memory.arrived, kNever);
    stay_ += kLearningRate * (std::clamp(stayed, 0.0, kLongestStay) - stay_);
  }
  vehicle.ready = vehicle.under_way.end = vehicle.is_moving ? expected(memory.due, now_) : now_;
  memory.held_since = vehicle.is_held ? std::min(memory.held_since, now_) : kNever;
  if (vehicle.is_held)
    vehicle.ready = std::max(vehicle.ready, expected(memory.held_since + stay_, now_));
  else if (is_on_goal)
    vehicle.ready += stay_ + kMoment;
}

// Plays all the moves in their order, each as early as can be. A trip is cut short where a robot
// stands in its way, as one may that has been added or has gone astray.
void BookingPlanner::retime() {
  const auto stand = [&](Vertex v, int robot) {
    for (int32_t held : ground.stay(v)) standing_[held] = robot;
  };
  const auto occupy = [&](const Leg& leg) {
    for (int32_t held : ground.move(leg.move).holds) free_[held] = leg.end;
  };
  std::vector<std::pair<Time, int>> order;
  std::vector<Time> ready;
  std::vector<Vertex> ends;
  for (int robot = 0; robot < int(vehicles_.size()); ++robot) {
    Vehicle& vehicle = vehicles_[robot];
    stand(vehicle.at, robot), ends.push_back(vehicle.at), ready.push_back(vehicle.ready);
    if (vehicle.under_way.move != kNone) occupy(vehicle.under_way);
    for (const Leg& leg : vehicle.trip.legs) order.emplace_back(leg.start, robot);
    const bool is_there = ground.place(vehicle.at) == vehicle.goal;
    vehicle.trip.head = is_there ? 0 : kNone, vehicle.trip.arrival = is_there ? now_ : kNever;
  }
  std::sort(order.begin(), order.end());
  std::vector<size_t> done(vehicles_.size());
  for (const auto& entry : order) {
    const int robot = entry.second;
    Vehicle& vehicle = vehicles_[robot];
    Trip& trip = vehicle.trip;
    if (done[robot] == trip.legs.size()) continue;
    Leg& leg = trip.legs[done[robot]];
    const Ground::Move& move = ground.move(leg.move);
    bool is_clear = ground.allows(vehicle.kind, leg.move);
    leg.start = ready[robot];
    for (int32_t held : move.holds) {
      is_clear &= standing_[held] == kNone || standing_[held] == robot;
      leg.start = std::max(leg.start, free_[held]);
    }
    if (!is_clear) {
      trip.legs.resize(done[robot]), memories_[robot].is_new = true;
      continue;
    }
    ready[robot] = leg.end = leg.start + move.length / vehicle.speed;
    occupy(leg), stand(move.from, kNone), stand(ends[robot] = move.to, robot), ++done[robot];
    if (trip.head == kNone && ground.place(move.to) == vehicle.goal)
      trip.head = int(done[robot]), trip.arrival = leg.end, ready[robot] += stay_;
  }
  for (int robot = 0; robot < int(vehicles_.size()); ++robot) {
    const Vehicle& vehicle = vehicles_[robot];
    stand(ends[robot], kNone);
    if (vehicle.under_way.move != kNone) occupy({vehicle.under_way.move, 0, 0});
    for (const Leg& leg : vehicle.trip.legs) occupy({leg.move, 0, 0});
  }
}

}  // namespace mapf::traffic
