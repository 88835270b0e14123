// How the booking planner improves its trips.
#include <cmath>

#include "booking.hpp"

namespace mapf::traffic {
namespace {

// In moves: what it costs not to arrive, and by how much a chain may be worse and still be kept.
constexpr double kNotArriving = 150, kHeat = 0.1;
// In moves: what stands for the distance to a goal to which there is no way.
constexpr double kNoWay = 1e7;
// Driving hinders trips that are yet to be booked, so it costs so much more than waiting.
constexpr double kDriving = 0.3;
// In moves: how long a robot usually has to get clear, and how far one retreats at the most.
constexpr double kSlack = 4, kLongestRetreat = 16;
constexpr int kUsualLine = 6, kLongestLine = 24, kMostPushed = 4;

// The time that a robot is allowed for so many moves.
Time time_for(const Vehicle& vehicle, double moves) { return moves / std::min(vehicle.speed, 1.0); }

}  // namespace

void BookingPlanner::improve(Allowance& allowance) {
  // Those that have no way to their goals go first, and of them those that have not had a turn.
  std::vector<int> firsts, lost;
  for (int robot = 0; robot < int(vehicles_.size()); ++robot) {
    const Vehicle& vehicle = vehicles_[robot];
    if (vehicle.goal != kNone && vehicle.trip.head == kNone)
      (memories_[robot].is_new ? firsts : lost).push_back(robot);
  }
  chains_due_ = std::min(chains_due_, effort_ * double(vehicles_.size()));
  if (vehicles_.empty() || (firsts.empty() && chains_due_ < 1)) return;
  bookings_.clear(), not_arriving_ = 0;
  for (int robot = 0; robot < int(vehicles_.size()); ++robot) {
    bookings_.lay(robot, vehicles_[robot]);
    not_arriving_ = std::max(not_arriving_, time_for(vehicles_[robot], kNotArriving));
  }
  const auto has_time = [&] { return allowance.used() < 1; };
  for (size_t i = 0; i < firsts.size() && has_time(); ++i) {
    std::swap(firsts[i], firsts[i + dice_.below(firsts.size() - i)]);
    memories_[firsts[i]].is_new = false, lost.push_back(firsts[i]), chains_due_ += effort_;
    try_chain(firsts[i], allowance);
  }
  for (; chains_due_ >= 1 && has_time(); --chains_due_) {
    const bool is_for_the_lost = !lost.empty() && dice_.happens(0.5);
    try_chain(is_for_the_lost ? lost[dice_.below(lost.size())] : dice_.below(vehicles_.size()),
              allowance);
  }
}

void BookingPlanner::try_chain(int first, Allowance& allowance) {
  chain_.clear();
  double gain = rebook(first, allowance) ? -kHeat * std::log(dice_.between(0, 1)) : -kNever;
  for (const Link& link : chain_)
    gain += cost(link.robot, link.trip) - cost(link.robot, vehicles_[link.robot].trip);
  if (gain > 0) return;
  for (Link& link : chain_) {
    if (link.searches == 0) continue;
    Vehicle& vehicle = vehicles_[link.robot];
    bookings_.lift(link.robot, vehicle);
    vehicle.trip = std::move(link.trip);
    bookings_.lay(link.robot, vehicle);
  }
}

// Books a new trip for one robot, and then for each that has been run into, until none is left.
// Tails always give way, and so do the whole trips of some robots, after a while to get clear.
bool BookingPlanner::rebook(int first, Allowance& allowance) {
  const double softness = dice_.between(0, 1.3);
  // A line of robots clears from its far end, so each that is pushed has less time than its pusher.
  const bool is_deep = vehicles_[first].trip.head == kNone && dice_.happens(0.3);
  const int depth = is_deep ? 2 + dice_.below(kLongestLine) : kUsualLine;
  const double first_slack = is_deep ? 2.0 * depth : kSlack * -std::log(dice_.between(0, 1));
  const size_t most_pushed = dice_.below(kMostPushed + 1);
  const uint64_t draw = dice_.roll();
  // Two robots that must change places in a dead end both have to leave it first.
  const bool retreats = vehicles_[first].trip.head == kNone && dice_.happens(0.3);
  const double retreat = retreats ? kLongestRetreat * std::pow(dice_.between(0, 1), 2) : 0;
  std::vector<int> pending{first}, others;
  solid_.resize(vehicles_.size());
  for (int searches = 0; !pending.empty();) {
    const int robot = pending.front();
    pending.erase(pending.begin());
    Vehicle& vehicle = vehicles_[robot];
    const Time clash = searches ? bookings_.clashes(robot, vehicle, others) : 0;
    if (clash == kNever) continue;
    if (++searches > 2 * depth) return false;
    const int rank = searches == 1 ? 0 : enlist(robot).rank;
    const double slack = first_slack * (is_deep ? std::max(1 - double(rank) / depth, 0.01) : 1);
    const bool only_tail = vehicle.trip.head != kNone && clash >= released(vehicle);
    const bool may_push = !only_tail && chain_.size() <= most_pushed;
    for (size_t other = 0; other < solid_.size(); ++other) {
      const uint64_t coins = mix(draw + other);
      const bool is_soft = may_push && double(coins & 255) < 256 * softness;
      const Time since = is_soft ? vehicles_[other].ready : released(vehicles_[other]);
      const double share = is_deep ? 1 : 0.5 + double(coins >> 56) / 256;
      solid_[other] = since + time_for(vehicles_[other], slack * share);
    }
    for (const Link& link : chain_) solid_[link.robot] = link.solid;
    allowance.spend(solid_.size() / 4 + 10);

    if (!vehicle.distances && vehicle.goal != kNone)
      vehicle.distances = ground.distances(vehicle.kind, vehicle.goal, allowance);
    Link& link = enlist(robot);
    ++link.searches;
    bookings_.lift(robot, vehicle);
    const bool is_found =
        search_.find(vehicle, {only_tail, stay_, searches == 1 ? retreat : 0}, solid_, allowance);
    bookings_.lay(robot, vehicle);
    if (!is_found) return false;
    const bool has_given_way = only_tail || link.searches > 1 || vehicle.trip.head == kNone;
    const bool is_firm = has_given_way || (retreats && searches == 1);
    link.solid = is_firm ? kNever : released(vehicle) + time_for(vehicle, slack);
    others.clear();
    bookings_.clashes(robot, vehicle, others);
    for (int other : others) {
      if (std::find(pending.begin(), pending.end(), other) == pending.end())
        pending.push_back(other);
      enlist(other).rank = rank + 1;
    }
  }
  return true;
}

BookingPlanner::Link& BookingPlanner::enlist(int robot) {
  for (Link& link : chain_)
    if (link.robot == robot) return link;
  return chain_.emplace_back(Link{robot, vehicles_[robot].trip, solid_[robot], 0, 0});
}

// From when a robot has nothing to do but make way.
Time BookingPlanner::released(const Vehicle& vehicle) const {
  return vehicle.trip.head > 0 ? vehicle.trip.arrival + stay_ : vehicle.ready;
}

// A robot weighs the more, the longer it has had its goal. A trip that ends short of the goal pays
// for the rest of the way too, or standing still would be cheaper than any long or slow trip.
double BookingPlanner::cost(int robot, const Trip& trip) const {
  const Vehicle& vehicle = vehicles_[robot];
  double driving = 0;
  for (const Leg& leg : trip.legs) driving += kDriving * (leg.end - leg.start);
  if (trip.head == 0 || !vehicle.distances) return driving;
  const double age = (now_ - memories_[robot].has_goal_since) / (1.5 * trip_);
  const double weight = 1 + std::min(age * age, 1e3);
  if (trip.head != kNone) return weight * (trip.arrival - now_) + driving;
  const Vertex end = trip.legs.empty() ? vehicle.at : ground.move(trip.legs.back().move).to;
  const Time left = std::min(double((*vehicle.distances)[end]), kNoWay) / vehicle.speed;
  return weight * (not_arriving_ + left) + driving + kDriving * left;
}

}  // namespace mapf::traffic
