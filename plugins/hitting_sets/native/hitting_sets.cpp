#include "hitting_sets.hpp"

#include <numeric>

namespace mapf::delays {
namespace {
constexpr double kNearlyAsLow = 1.005;
constexpr size_t kMostWaitingBytes = 100'000'000;

int64_t total(const std::vector<Tick>& delays) {
  return std::accumulate(delays.begin(), delays.end(), int64_t(0));
}

// Whether all delays that hit `stronger` hit `weaker` too. Both are sorted by agent.
bool implies(const Delays& stronger, const Delays& weaker) {
  auto other = weaker.begin();
  for (const auto& [agent, delay] : stronger) {
    while (other != weaker.end() && other->first < agent) ++other;
    if (other == weaker.end() || other->first != agent || other->second > delay) return false;
  }
  return true;
}

}  // namespace

HittingSets::HittingSets(Fleet& fleet, std::vector<int> agents)
    : agents_(std::move(agents)), budget_(fleet.budget), gains_(agents_.size()) {}

void HittingSets::add(Delays core) {
  for (auto& [agent, delay] : core) {
    agent = int(std::find(agents_.begin(), agents_.end(), agent) - agents_.begin());
    require(agent < int(agents_.size()), "a core has an agent from outside");
    require(delay > 0 && delay <= kLastTick, "a delay is out of range");
  }
  std::sort(core.begin(), core.end());
  const auto is_same_agent = [](auto a, auto b) { return a.first == b.first; };
  core.erase(std::unique(core.begin(), core.end(), is_same_agent), core.end());
  cores_.push_back(std::move(core));
}

void HittingSets::restart() {
  std::vector<Delays> kept;
  for (auto core = cores_.rbegin(); core != cores_.rend(); ++core) {
    budget_.spend(kept.size() / 16);
    const auto is_stronger = [&](const Delays& later) { return implies(later, *core); };
    if (std::none_of(kept.begin(), kept.end(), is_stronger)) kept.push_back(*core);
  }
  cores_.assign(kept.rbegin(), kept.rend());
  waiting_.clear(), waiting_bytes_ = 0;
  stack_.assign(
      1, {{std::vector<Tick>(agents_.size()), std::vector<Tick>(agents_.size(), kLastTick)}});
}

std::optional<bool> HittingSets::advance(uint64_t work, int64_t bound) {
  for (const uint64_t until = budget_.work() + work; budget_.work() < until;) {
    if (stack_.empty() && waiting_.empty()) return false;
    if (stack_.empty()) take_up();
    if (!propagate(stack_.back(), bound))
      stack_.pop_back();
    else if (put_off())
      continue;
    else if (round(stack_.back(), bound))
      return true;
    else
      branch();
  }
  return std::nullopt;
}

// Sets the current node aside if another has a clearly lower bound. Only the cheapest hitting sets
// call for cores that are needed.
bool HittingSets::put_off() {
  double least = waiting_.empty() ? kForever : waiting_.begin()->first;
  for (const Node& node : stack_) least = std::min(least, node.relaxation.total());
  const double own = stack_.back().relaxation.total();
  if (own <= least * kNearlyAsLow + 1 || waiting_bytes_ > kMostWaitingBytes) return false;
  waiting_bytes_ += stack_.back().bytes();
  waiting_.emplace(own, std::move(stack_.back()));
  stack_.pop_back();
  return true;
}

void HittingSets::take_up() {
  stack_.push_back(std::move(waiting_.extract(waiting_.begin()).mapped()));
  waiting_bytes_ -= stack_.back().bytes();
}

Delays HittingSets::delays() const {
  require(!stack_.empty() && found_.size() == agents_.size(), "there is no hitting set");
  Delays delays;
  for (size_t i = 0; i < agents_.size(); ++i) delays.emplace_back(agents_[i], found_[i]);
  return delays;
}

// Lists the cores that are not hit, and hits those that leave no choice. False if one cannot be.
bool HittingSets::find_misses(Node& node) {
  auto& [least, most] = node.ranges;
  for (; node.known < cores_.size(); ++node.known) node.cores.push_back(int(node.known));
  for (bool forced = true; std::exchange(forced, false);) {
    budget_.spend(2 + node.cores.size() / 8);
    misses_.clear();
    for (int core : node.cores) {
      int options = 0;
      bool is_hit = false;
      for (auto [agent, delay] : cores_[core])
        options += delay <= most[agent], is_hit |= delay <= least[agent];
      if (is_hit) continue;
      if (options == 0) return false;
      if (options > 1)
        node.cores[misses_.size()] = core, misses_.push_back(&cores_[core]);
      else
        for (auto [agent, delay] : cores_[core])
          if (delay <= most[agent]) least[agent] = delay, forced = true;
    }
    node.cores.resize(misses_.size());
  }
  return true;
}

// Narrows the node's ranges. False if it has no hitting set below the bound.
bool HittingSets::propagate(Node& node, int64_t bound) {
  if (!node.relaxation.narrow(node.ranges, bound - 1) || !find_misses(node)) return false;
  for (;;) {
    const double before = node.relaxation.total();
    node.relaxation.solve(misses_, node.ranges, double(bound - 1), budget_);
    if (const Branch branch = std::exchange(node.branch, {}); branch.shift > 0) {
      Gain& gain = gains_[branch.agent][branch.is_late];
      gain.sum += std::max(0.0, node.relaxation.total() - before) / branch.shift, ++gain.count;
    }
    if (!node.relaxation.narrow(node.ranges, bound - 1)) return false;
    const std::vector<Tick> least = node.ranges.least;
    if (!find_misses(node)) return false;
    // A relaxation that stopped short may be below even the least delays.
    if (least == node.ranges.least) return total(least) < bound;
  }
}

// Whether the delays that make up most of the relaxation are a hitting set below the bound.
bool HittingSets::round(const Node& node, int64_t bound) {
  found_ = node.ranges.least;
  if (misses_.empty()) return true;
  for (const auto [agent, delay, value] : node.relaxation.basis())
    if (value > 0.99) found_[agent] = std::max(found_[agent], delay);
  const auto is_hit = [&](const Delays* core) {
    return std::any_of(core->begin(), core->end(),
                       [&](auto each) { return found_[each.first] >= each.second; });
  };
  return total(found_) < bound && std::all_of(misses_.begin(), misses_.end(), is_hit);
}

// Cuts an agent's range at its mean in the relaxation, where both sides promise to gain the most.
HittingSets::Branch HittingSets::choose(const Node& node) const {
  const std::vector<Tick>&least = node.ranges.least, &most = node.ranges.most;
  std::vector<double> means(least.begin(), least.end()), shifts(least.size());
  for (const auto [agent, delay, value] : node.relaxation.basis())
    means[agent] += value * std::max(delay - least[agent], 0);
  for (const auto [agent, delay, value] : node.relaxation.basis())
    if (delay <= most[agent]) shifts[agent] += value * std::max(delay - means[agent], 0.0);
  Branch best;
  double best_score = 1e-6;
  for (int agent = 0; agent < int(least.size()); ++agent) {
    double score = 1;
    for (const Gain& gain : gains_[agent]) score *= shifts[agent] * gain.sum / gain.count;
    if (score > best_score) best_score = score, best = {agent, kForever, true, shifts[agent]};
  }
  for (const Delays* core : misses_)
    for (auto [agent, delay] : *core)
      if (agent == best.agent && delay > means[agent] && delay > least[agent])
        best.delay = std::min(best.delay, delay);
  budget_.spend(misses_.size() / 8);
  if (best.agent >= 0 && best.delay <= most[best.agent]) return best;
  // Any delay of a core that is missed will do where the relaxation gives no hint.
  const auto is_possible = [&](auto each) { return each.second <= most[each.first]; };
  const auto [agent, delay] = *std::find_if(misses_[0]->begin(), misses_[0]->end(), is_possible);
  return {agent, delay, true, 0};
}

void HittingSets::branch() {
  const Branch choice = choose(stack_.back());
  stack_.push_back(stack_.back());
  Node &late = stack_.back(), &early = stack_.end()[-2];
  late.branch = early.branch = choice, early.branch.is_late = false;
  late.ranges.least[choice.agent] = choice.delay;
  early.ranges.most[choice.agent] = choice.delay - 1;
  const size_t rows = late.relaxation.basis().size();
  budget_.spend(8 + rows * rows / 128);
}

}  // namespace mapf::delays
