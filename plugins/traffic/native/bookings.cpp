#include "bookings.hpp"

namespace mapf::traffic {
namespace {

// Calls visit(held, from, to) for all that the robot holds from now on.
template <class Visit>
void for_each_hold(const Ground& ground, const Vehicle& vehicle, Visit visit) {
  const auto span = [&](const Held& holds, Time from, Time to) {
    if (from < to)
      for (int32_t held : holds) visit(held, from, to);
  };
  const Leg& begun = vehicle.under_way;
  if (begun.move != kNone) span(ground.move(begun.move).holds, begun.start, begun.end);
  Vertex at = vehicle.at;
  Time since = 0;
  for (const Leg& leg : vehicle.trip.legs) {
    span(ground.stay(at), since, leg.start);
    span(ground.move(leg.move).holds, leg.start, leg.end);
    at = ground.move(leg.move).to, since = leg.end;
  }
  span(ground.stay(at), since, kNever);
}

}  // namespace

void Bookings::clear() {
  for (int32_t held : used_) by_held_[held].clear(), is_used_[held] = false;
  used_.clear();
}

void Bookings::lay(int robot, const Vehicle& vehicle) {
  for_each_hold(ground_, vehicle, [&](int32_t held, Time from, Time to) {
    auto& list = by_held_[held];
    if (!std::exchange(is_used_[held], true)) used_.push_back(held);
    if (!list.empty() && list.back().robot == robot && list.back().to >= from)
      list.back().to = std::max(list.back().to, to);
    else
      list.push_back({from, to, robot});
  });
}

void Bookings::lift(int robot, const Vehicle& vehicle) {
  for_each_hold(ground_, vehicle, [&](int32_t held, Time, Time) {
    auto& list = by_held_[held];
    const auto is_own = [&](const Booking& booking) { return booking.robot == robot; };
    list.erase(std::remove_if(list.begin(), list.end(), is_own), list.end());
  });
}

Time Bookings::clashes(int robot, const Vehicle& vehicle, std::vector<int>& others) const {
  Time first = kNever;
  for_each_hold(ground_, vehicle, [&](int32_t held, Time from, Time to) {
    for (const Booking& other : by_held_[held]) {
      if (other.robot == robot || other.to <= from || to <= other.from) continue;
      first = std::min(first, std::max(from, other.from));
      if (std::find(others.begin(), others.end(), other.robot) == others.end())
        others.push_back(other.robot);
    }
  });
  return first;
}

}  // namespace mapf::traffic
