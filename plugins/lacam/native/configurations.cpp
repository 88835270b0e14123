#include "configurations.hpp"

#include <numeric>

namespace mapf {
namespace {

constexpr uint64_t kPatience = 16;
constexpr uint64_t kAgentsForEachJostled = 128;
// Of as many successors as there are agents. So a few agents never roam.
constexpr uint64_t kDictatedSuccessors = 12;

}  // namespace

Configurations::Configurations(const Graph& graph, std::vector<Tour> tours, uint64_t seed,
                               bool rotations, Budget& budget)
    : budget_(budget),
      graph_(graph),
      tours_(std::move(tours)),
      pibt_(graph, tours_, seed, rotations),
      seed_(mix(seed)),
      farthest_first_(tours_.size()),
      to_(tours_.size()),
      progress_(tours_.size()) {
  for (const Tour& tour : tours_) {
    checked_time(int64_t(tour.last_leg()) * graph.size());
    const int member = int(from_.size());
    from_.push_back(tour.entry ? kAboutToEnter - *tour.entry : on_reaching(member, tour.start, 0));
  }
  std::iota(farthest_first_.begin(), farthest_first_.end(), 0);
  std::stable_sort(farthest_first_.begin(), farthest_first_.end(),
                   [&](int a, int b) { return distance(a, from_[a]) > distance(b, from_[b]); });
  order_ = farthest_first_;
  number_of(from_);
}

Progress Configurations::progress(State state) const {
  if (state < 0) return {kOffMap, state == kAboutToEnter ? 0 : kBeforeEntry};
  if (state < graph_.size()) return {state, 0};
  return {state % graph_.size(), state / graph_.size()};
}

Configurations::State Configurations::on_reaching(int member, Vertex v, Leg leg) const {
  const Tour& tour = tours_[member];
  leg = tour.leg_on_reaching(v, leg);
  return tour.leaves && tour.table(leg)[v] == 0 ? kGone : leg * graph_.size() + v;
}

Tick Configurations::distance(int member, State state) const {
  const Tour& tour = tours_[member];
  if (state < 0) return state == kGone ? 0 : kGone - state + tour.guide(0, tour.start);
  const auto [v, leg] = progress(state);
  return tour.guide(leg, v);
}

void Configurations::use_lanes(bool wanted) {
  pibt_.steer({});
  if (wanted && graph_.undirected) pibt_.steer(lane_tables(graph_, tours_, budget_));
}

std::optional<uint32_t> Configurations::successor(uint32_t number) {
  const size_t first = offset(number), count = tours_.size();
  for (size_t i = 0; i < count; ++i) progress_[i] = progress(from_[i] = slots_[first + i].state);
  pibt_.begin(progress_);
  if (roams(number)) {
    budget_.spend(10 + count);
    jostle(), pibt_.reset();
    if (pibt_.complete(order_)) return number_of_next();
  }
  for (size_t i = 0; i < count; ++i) order_[i] = slots_[first + i].member;
  while (size_t(cursors_[number].depth) <= count) {
    budget_.spend(10 + count);
    if (dictate(number) && pibt_.complete(order_)) return number_of_next();
  }
  return std::nullopt;
}

// Fixed priorities can lock a few agents in a cycle, and in a crowd, backtracking over dictated
// moves takes ages to break it. So while a crowd gets no nearer to its goals, most successors are
// PIBT's own, with some chance in them. The others still leave no successor out.
bool Configurations::roams(uint32_t number) {
  const int64_t left = distances(number).first;
  if (number == 0 || left < nearest_) nearest_ = left, in_vain_ = 0;
  pibt_.erratic = ++in_vain_ > kPatience && in_vain_ % tours_.size() >= kDictatedSuccessors;
  return pibt_.erratic;
}

// Gives some of the agents that are not home a random priority.
void Configurations::jostle() {
  const auto is_away = [&](int member) { return distance(member, from_[member]) > 0; };
  const auto first = order_.begin(), last = std::stable_partition(first, order_.end(), is_away);
  for (auto it = first; it != last; ++it)
    if (const uint64_t drawn = mix(seed_ + ++jostles_); drawn % kAgentsForEachJostled == 0)
      std::iter_swap(it, first + (drawn >> 32) % (last - first));
}

// At full depth every move is dictated, so no successor is missed.
bool Configurations::dictate(uint32_t number) {
  Cursor& cursor = cursors_[number];
  pibt_.reset();
  uint64_t digits = cursor.choice++;
  bool legal = true, last = true;
  for (int i = 0; i < cursor.depth; ++i) {
    const int member = order_[i];
    const size_t base = pibt_.moves(member), digit = digits % base;
    const size_t pick = (digit + (mix(seed_ + pack(number, i)) >> 1)) % base;
    legal = legal && pibt_.dictate(member, pick);
    last &= digit == base - 1;
    digits /= base;
  }
  if (last) cursor = {0, cursor.depth + 1};
  return legal;
}

uint32_t Configurations::number_of_next() {
  for (size_t i = 0; i < to_.size(); ++i) {
    const Vertex v = pibt_.to()[i];
    to_[i] = v != kOffMap ? on_reaching(int(i), v, progress_[i].leg)
                          : from_[i] + (from_[i] < kAboutToEnter);
  }
  return number_of(to_);
}

uint32_t Configurations::number_of(const std::vector<State>& states) {
  const size_t count = tours_.size();
  uint64_t hash = 0;
  for (size_t i = 0; i < count; ++i) hash += mix(pack(int(i) + 1, states[i]));
  uint32_t& number = index_.find(hash, [&](uint32_t known) {
    for (size_t i = 0, first = offset(known); i < count; ++i)
      if (slots_[first + i].state != states[i]) return false;
    return true;
  });
  if (number != ShardedIndex::kEmpty) return number;
  // Whoever has been away from its goal longest comes first.
  size_t i = 0;
  for (const bool home : {false, true})
    for (int member : home ? farthest_first_ : order_)
      if (home == !distance(member, states[member])) slots_.push_back({states[i++], member});
  cursors_.push_back({0, 0});
  return number = uint32_t(size() - 1);
}

std::pair<int64_t, Tick> Configurations::distances(uint32_t number) const {
  std::pair<int64_t, Tick> both{0, 0};
  for (size_t i = 0, first = offset(number); i < tours_.size(); ++i) {
    const Tick left = distance(int(i), slots_[first + i].state);
    both = {both.first + left, std::max(both.second, left)};
  }
  return both;
}

int Configurations::busy(uint32_t first, uint32_t second) const {
  int count = 0;
  for (size_t i = 0, a = offset(first), b = offset(second); i < tours_.size(); ++i)
    count += slots_[a + i].state != slots_[b + i].state || distance(int(i), slots_[a + i].state);
  return count;
}

std::vector<Hop> Configurations::hops(const std::vector<uint32_t>& route) const {
  require(!route.empty() && route[0] == 0, "a route begins at the start");
  std::vector<Hop> hops;
  for (size_t step = 1; step < route.size(); ++step) {
    budget_.spend(1 + tours_.size() / 8);
    for (size_t i = 0, a = offset(route[step - 1]), b = offset(route[step]); i < to_.size(); ++i) {
      const State from = slots_[a + i].state, to = slots_[b + i].state;
      if (from == to || to < kGone) continue;
      const Vertex v = to == kGone ? tours_[i].end_of(tours_[i].last_leg()) : progress(to).vertex;
      hops.push_back({Tick(step), int(i), v});
    }
  }
  return hops;
}

}  // namespace mapf
