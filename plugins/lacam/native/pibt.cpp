#include "pibt.hpp"

namespace mapf {
namespace {

constexpr uint64_t kOddsAgainstSkipping = 32;

}  // namespace

Pibt::Pibt(const Graph& graph, const std::vector<Tour>& tours, uint64_t seed, bool rotations)
    : graph_(graph),
      tours_(tours),
      rotations_(rotations),
      steering_(tours.size()),
      tables_(tours.size()),
      random_(mix(seed)),
      from_(tours.size(), kOffMap),
      poses_(tours.size(), kNone),
      holders_(graph.size()),
      claims_(graph.size()) {}

void Pibt::steer(std::vector<Steering> tables) {
  steering_ = std::move(tables);
  steering_.resize(tours_.size());
}

void Pibt::begin(const std::vector<Progress>& from) {
  holders_.clear();
  for (size_t agent = 0; agent < from.size(); ++agent) {
    const auto [v, leg] = from[agent];
    Steering& tolled = steering_[agent];
    if (tours_[agent].poses) track_pose(int(agent), v);
    from_[agent] = v;
    if (v != kOffMap) {
      holders_.set(graph_.place(v), int(agent));
      if (!tolled.empty() && tolled[leg][v] == 0) tolled.clear();
    }
    tables_[agent] =
        leg < 0 ? nullptr : (tolled.empty() ? tours_[agent].table(leg) : tolled[leg]).data();
  }
}

void Pibt::track_pose(int agent, Vertex v) {
  const Tour& tour = tours_[agent];
  if (from_[agent] == kOffMap) return void(poses_[agent] = tour.first_pose);
  for (const Arc& arc : graph_.out(from_[agent]).stored)
    if (arc.to == v) poses_[agent] = (*tour.poses)[arc_index(graph_, arc)].arrival;
}

void Pibt::reset() {
  to_.assign(from_.size(), kNone);
  claims_.clear();
}

size_t Pibt::moves(int agent) const {
  return 1 + (from_[agent] != kOffMap ? graph_.out(from_[agent]).size() : bool(tables_[agent]));
}

bool Pibt::dictate(int agent, size_t move) {
  const Vertex here = from_[agent];
  if (here == kOffMap) return move ? force(agent, tours_[agent].start) : (to_[agent] = here, true);
  if (move == 0) return force(agent, here);
  const Arc& arc = graph_.out(here).stored.first[move - 1];
  return tours_[agent].may_take(graph_, arc) && force(agent, arc.to);
}

bool Pibt::is_open(int agent, Vertex v) const {
  if (claims_[graph_.place(v)] != kNone || distance(agent, v) == kForever) return false;
  // A cycle of two agents is a swap, and a longer one a rotation.
  for (int other = holder(v); other != kNone && other != agent && to_[other] != kNone;) {
    const int ahead = holder(to_[other]);
    if (ahead == agent) return false;
    if (rotations_ || ahead == other) break;
    other = ahead;
  }
  return true;
}

void Pibt::claim(int agent, Vertex v) {
  to_[agent] = v;
  claims_.set(graph_.place(v), agent);
}

bool Pibt::force(int agent, Vertex v) { return is_open(agent, v) && (claim(agent, v), true); }

bool Pibt::complete(const std::vector<int>& order) {
  return std::all_of(order.begin(), order.end(), [&](int agent) {
    return to_[agent] != kNone || (from_[agent] == kOffMap ? enter(agent) : move(agent));
  });
}

// Whether nobody stands on the vertex after this step.
bool Pibt::push(Vertex v) {
  const int other = holder(v);
  return other == kNone || to_[other] != kNone || move(other);
}

bool Pibt::enter(int agent) {
  const Vertex start = tours_[agent].start;
  if (!(tables_[agent] && force(agent, start) && push(start))) to_[agent] = kOffMap;
  return true;
}

// An agent that finds no move stays, which overrides the claim of the one that pushed it.
bool Pibt::move(int agent) {
  const Vertex here = from_[agent];
  const size_t first = choices_.size();
  rank_choices(agent);
  const bool skips = erratic && mix(++random_) % kOddsAgainstSkipping == 0;
  const int partner = skips ? kNone : swap_partner(agent, choices_[first].second);
  if (partner != kNone) rank_retreats(agent, first, partner);
  bool moved = false;
  for (size_t i = first; i < choices_.size() && !moved; ++i) {
    const Vertex v = choices_[i].second;
    if (!force(agent, v)) continue;
    moved = push(v);
    if (moved && i == first && partner != kNone && to_[partner] == kNone) pull(partner, here);
  }
  choices_.resize(first);
  if (!moved) claim(agent, here);
  return moved;
}

void Pibt::pull(int agent, Vertex v) {
  for (const Arc& arc : graph_.out(from_[agent]).stored)
    if (arc.to == v && tours_[agent].may_take(graph_, arc)) force(agent, v);
}

// The moves that lead nearer come first, the cheapest way to the goal before the others.
void Pibt::rank_choices(int agent) {
  const size_t first = choices_.size();
  const Vertex here = from_[agent];
  const auto add = [&](Vertex v, Tick price, bool turns) {
    const Tick left = distance(agent, v);
    const bool wanders = v != here && left == 0 && distance(agent, here) == 0;
    const uint64_t rank = left + wanders + (left < distance(agent, here) ? price : graph_.longest);
    const uint64_t tie =
        std::min(hindrance(agent, v), 127) << 17 | turns << 16 | mix(++random_) >> 48;
    choices_.emplace_back(rank << 32 | tie, v);
  };
  add(here, 0, false);
  const Tour& tour = tours_[agent];
  const auto needs_turn = [&](const Arc& arc) {
    return tour.poses && (*tour.poses)[arc_index(graph_, arc)].departure != poses_[agent];
  };
  for (const Arc& arc : graph_.out(here).stored)
    if (tour.may_take(graph_, arc)) add(arc.to, arc.ticks, needs_turn(arc));
  std::sort(choices_.begin() + first, choices_.end());
}

// Away from the goal, and if possible to an empty vertex, or at least not to the partner's.
void Pibt::rank_retreats(int agent, size_t first, int partner) {
  for (size_t i = first; i < choices_.size(); ++i) {
    auto& [key, v] = choices_[i];
    const int crowding = (holder(v) != kNone) + (holder(v) == partner);
    key = pack(kForever - distance(agent, v), crowding << 16 | uint16_t(key));
  }
  std::sort(choices_.begin() + first, choices_.end());
}

// How many neighbours would find the agent still in their way at `v` (Okumura and Nagai, 2025).
int Pibt::hindrance(int agent, Vertex v) const {
  const Vertex here = from_[agent];
  int count = 0;
  for (Arc arc : graph_.in(here))
    if (const int other = holder(arc.to); other != kNone && arc.to != v)
      count += distance(other, v) < distance(other, here);
  return count;
}

// Whom the agent should lead back to the last junction and let past, instead of going to `wanted`.
int Pibt::swap_partner(int agent, Vertex wanted) const {
  const Vertex here = from_[agent];
  if (wanted == here || !graph_.undirected) return kNone;
  const int ahead = holder(wanted);
  if (ahead == agent) return kNone;
  int partner = kNone;
  if (ahead != kNone && to_[ahead] == kNone && must_swap(agent, ahead, here, wanted))
    partner = ahead;
  // A neighbour that would follow the agent in, and then have to get past it, goes first.
  for (Arc arc : graph_.out(here))
    if (const int other = holder(arc.to); partner == kNone && other != kNone && other != ahead)
      if (other != agent && must_swap(other, agent, here, wanted)) partner = other;
  return partner != kNone && can_back_out(wanted, here) ? partner : kNone;
}

// Whether pushing along a corridor ends with the pushed agent wanting back, and no room to pass.
bool Pibt::must_swap(int pusher, int pushed, Vertex behind, Vertex ahead) const {
  while (distance(pusher, ahead) < distance(pusher, behind)) {
    const auto [count, next] = exits(behind, ahead);
    if (count > 1) return false;
    if (count == 0) break;
    behind = std::exchange(ahead, next);
  }
  const Tick left = distance(pusher, behind);
  return distance(pushed, behind) < distance(pushed, ahead) &&
         (left == 0 || distance(pusher, ahead) < left);
}

bool Pibt::can_back_out(Vertex behind, Vertex ahead) const {
  for (const Vertex origin = behind; ahead != origin;) {
    const auto [count, next] = exits(behind, ahead);
    if (count != 1) return count > 1;
    behind = std::exchange(ahead, next);
  }
  return false;
}

// How many ways lead on from `ahead`, and one of them.
std::pair<int, Vertex> Pibt::exits(Vertex behind, Vertex ahead) const {
  std::pair<int, Vertex> found{0, kNone};
  for (Arc arc : graph_.out(ahead))
    if (arc.to != behind && !is_settled_dead_end(ahead, arc.to)) found = {found.first + 1, arc.to};
  return found;
}

// Whether the corridor that begins at `ahead` leads nowhere, and is full of agents that are home.
bool Pibt::is_settled_dead_end(Vertex behind, Vertex ahead) const {
  for (const Vertex origin = behind; ahead != origin;) {
    const Arcs arcs = graph_.out(ahead);
    if (arcs.size() > 2 || holder(ahead) == kNone || distance(holder(ahead), ahead) > 0) break;
    if (arcs.size() == 1) return true;
    behind = std::exchange(ahead, arcs[arcs[0].to == behind].to);
  }
  return false;
}

}  // namespace mapf
