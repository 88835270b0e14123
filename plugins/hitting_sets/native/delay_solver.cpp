#include "delay_solver.hpp"

namespace mapf::delays {
namespace {
constexpr uint64_t kDecisionsOfAFirstRun = 128;
constexpr size_t kBytesOfAnAction = 120;
}  // namespace

DelaySolver::DelaySolver(Fleet& fleet)
    : fleet_(fleet),
      clauses_(fleet.size(), fleet.budget),
      search_(fleet.budget),
      agents_(fleet.size()) {
  require(!fleet.has_options || !fleet.trip(0).fuel, "delays count time, not fuel");
  ask({});
}

std::pair<Tick, Tick> DelaySolver::costs(int agent) {
  return {least_cost(fleet_, agent), fleet_.has_options ? fleet_.trip(agent).deadline : kForever};
}

void DelaySolver::ask(Delays most) {
  const std::vector<Tick> before = std::exchange(most_, std::vector<Tick>(fleet_.size(), kForever));
  asked_.clear(), answer_.reset();
  for (const auto& [agent, delay] : most) {
    require(delay >= 0 && !is_asked(fleet_.checked(agent)), "an agent needs one delay from 0 up");
    most_[agent] = checked_time(delay);
    asked_.push_back(agent);
    if (agents_[agent]) agents_[agent]->is_clear = false;
  }
  for (size_t agent = 0; agent < before.size(); ++agent)
    if (const Agent* own = agents_[agent].get();
        own && is_asked(agent) != (before[agent] != kForever))
      each_side(
          own->broken.words(), [&](size_t i) { return own->broken.word(i); },
          [&](int side) { flip_wanted(own->literals[side] ^ 1); });
  restart_interval_ = kDecisionsOfAFirstRun;
  restart();
}

void DelaySolver::restart() {
  clauses_.restart(most_);
  next_restart_ = decisions + restart_interval_;
  restart_interval_ += restart_interval_ / 4;
}

std::optional<bool> DelaySolver::advance(uint64_t work) {
  for (const uint64_t until = fleet_.budget.work() + work;
       !answer_ && fleet_.budget.work() < until;) {
    const uint64_t before = fleet_.budget.work(), decided = decisions;
    if (!step()) answer_ = false;
    if (decisions == decided) uncredited_ += fleet_.budget.work() - before;
  }
  return answer_;
}

// False once there is known to be no plan.
bool DelaySolver::step() {
  if (decisions >= next_restart_) restart();
  if (!clauses_.propagate()) return false;
  if (const int agent = agent_to_replan(); agent >= 0) return replan(agent);
  int split = broken_split();
  if (split < 0) split = new_split();
  if (split >= 0) return decide(split);
  answer_ = true;
  return true;
}

Delays DelaySolver::delays() const {
  require(answer_.has_value(), "there is no answer yet");
  if (!*answer_) return clauses_.core;
  Delays delays;
  for (int agent : asked_) delays.emplace_back(agent, agents_[agent]->route->delay);
  return delays;
}

std::vector<PathPtr> DelaySolver::paths() const {
  require(answer_ == true, "there is no plan");
  std::vector<PathPtr> paths;
  for (int agent : asked_) paths.push_back(path(agent));
  return paths;
}

size_t DelaySolver::bytes() const {
  size_t total = barrier_bytes_;
  for (const auto& own : agents_)
    if (own)
      total += kBytesOfAnAction * own->routes.actions.size() +
               sizeof(Ban) * own->routes.obstacles.items.size() + own->stock.bytes();
  return total;
}

PathPtr DelaySolver::path(int agent) const {
  const Agent& own = *agents_[agent];
  States states;
  for (size_t i = 0; i < own.route->steps.size(); i += 2) {
    const Step& stay = own.route->steps[i];
    const Vertex v = own.routes.actions[stay.action].source;
    states.emplace_back(v, stay.begins);
    if (stay.left > stay.begins && stay.left != kForever) states.emplace_back(v, stay.left);
  }
  return fleet_.path(agent, states);
}

}  // namespace mapf::delays
