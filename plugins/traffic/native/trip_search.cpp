#include "trip_search.hpp"

namespace mapf::traffic {
namespace {

constexpr int kMostExpansions = 3000, kWorkOfAnExpansion = 10;

}  // namespace

std::pair<int, int> TripSearch::gaps(int key, const Held& holds) {
  if (known_[key] != kNone) return ranges_[known_[key]];
  taken_.clear();
  for (int32_t held : holds)
    for (const auto& booking : bookings_.of(held))
      if (const Time to = std::min(booking.to, (*solid_)[booking.robot]); booking.from < to)
        taken_.emplace_back(booking.from, to);
  std::sort(taken_.begin(), taken_.end());
  const int first = int(gaps_.size());
  Time free = 0;
  for (auto [from, to] : taken_) {
    if (from > free) gaps_.push_back({free, from});
    free = std::max(free, to);
  }
  if (free < kNever) gaps_.push_back({free, kNever});
  known_.set(key, int(ranges_.size()));
  return ranges_.emplace_back(first, int(gaps_.size()));
}

int TripSearch::gap_at(Vertex v, Time time) {
  for (auto [gap, end] = gaps(v, ground_.stay(v)); gap < end; ++gap)
    if (gaps_[gap].from <= time && time < gaps_[gap].to) return gap;
  return kNone;
}

// A tail keeps the rank of the arrival before it, so it is followed to its end first.
void TripSearch::reach(const Node& node, Time rank) {
  if (node.gap == kNone || rank == kNever) return;
  Gap& gap = gaps_[node.gap];
  if (node.leg.end >= std::min(gap.reached[node.is_tail], gap.to)) return;
  gap.reached[node.is_tail] = node.leg.end;
  open_.push_back(
      {rank, node.is_tail ? -1 / (1 + node.leg.end) : 1 / (1 + node.leg.end), int(nodes_.size())});
  std::push_heap(open_.begin(), open_.end());
  nodes_.push_back(node);
}

void TripSearch::expand(int number, Time rank, const Vehicle& vehicle) {
  // Slightly greedy, so that rounding does not part the many equal ways across open ground.
  const double haste = 1.001 / vehicle.speed;
  const Node node = nodes_[number];
  const Time last = gaps_[node.gap].to;
  for (int each : ground_.out(node.v)) {
    if (!ground_.allows(vehicle.kind, each)) continue;
    const Ground::Move& move = ground_.move(each);
    const Time left = vehicle.distances ? (*vehicle.distances)[move.to] * haste : 0;
    if (left == kNever && !node.is_tail) continue;
    auto [gap, end] = gaps(ground_.size() + each, move.holds);
    for (; gap < end && gaps_[gap].from < last; ++gap) {
      const Time start = std::max(node.leg.end, gaps_[gap].from);
      const Leg leg{each, start, start + move.length / vehicle.speed};
      if (leg.end > gaps_[gap].to) continue;
      reach({move.to, gap_at(move.to, leg.end), number, leg, node.is_tail},
            node.is_tail ? rank : leg.end + left);
    }
  }
}

bool TripSearch::find(Vehicle& vehicle, Terms terms, const std::vector<Time>& solid,
                      Allowance& allowance) {
  auto [only_tail, stay, retreat] = terms;
  solid_ = &solid;
  known_.clear(), ranges_.clear(), gaps_.clear(), nodes_.clear(), open_.clear();
  Trip& trip = vehicle.trip;
  if (ground_.place(vehicle.at) == vehicle.goal) only_tail = true;
  if (!only_tail) trip = {};
  trip.legs.resize(std::max(trip.head, 0));
  const bool has_head = !trip.legs.empty();
  const Vertex start = has_head ? ground_.move(trip.legs.back().move).to : vehicle.at;
  const Leg wait{kNone, 0, has_head ? trip.arrival + stay : vehicle.ready};
  const int gap = gap_at(start, has_head ? trip.arrival : 0);
  const bool has_way = vehicle.distances && (*vehicle.distances)[start] < kNever;
  reach({start, gap, kNone, wait, only_tail || !has_way}, 0);

  int nearest = kNone;
  for (int expansions = 0; !open_.empty() && expansions < kMostExpansions; ++expansions) {
    std::pop_heap(open_.begin(), open_.end());
    const Entry entry = open_.back();
    open_.pop_back();
    const Node node = nodes_[entry.node];
    if (node.leg.end > gaps_[node.gap].reached[node.is_tail]) continue;
    allowance.spend(kWorkOfAnExpansion);
    const bool may_rest = gaps_[node.gap].to == kNever;
    if (node.is_tail) {
      if (may_rest && (!has_way || (*vehicle.distances)[node.v] >= retreat))
        return write(entry.node, trip), true;
    } else if (ground_.place(node.v) == vehicle.goal) {
      const Leg rest{kNone, node.leg.end, node.leg.end + stay};
      reach({node.v, node.gap, entry.node, rest, true}, entry.first);
    } else if (may_rest && (nearest == kNone || (*vehicle.distances)[node.v] <
                                                    (*vehicle.distances)[nodes_[nearest].v])) {
      nearest = entry.node;
    }
    expand(entry.node, entry.first, vehicle);
  }
  if (nearest != kNone) write(nearest, trip);
  return nearest != kNone;
}

void TripSearch::write(int last, Trip& trip) const {
  const size_t first = trip.legs.size();
  int tail = kNone;
  for (int at = last; nodes_[at].parent != kNone; at = nodes_[at].parent) {
    const Leg& leg = nodes_[at].leg;
    if (leg.move == kNone)
      tail = int(trip.legs.size()), trip.arrival = leg.start;
    else
      trip.legs.push_back(leg);
  }
  std::reverse(trip.legs.begin() + first, trip.legs.end());
  if (tail != kNone) trip.head = int(trip.legs.size()) - tail;
}

}  // namespace mapf::traffic
