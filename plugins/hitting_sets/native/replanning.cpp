// How the delay solver keeps each agent's path in step with its bans, or says why it cannot.
#include "delay_solver.hpp"

namespace mapf::delays {
namespace {
constexpr size_t kCrowd = 20;
}

// Of the agents whose paths will not do, the one that may be delayed least; or -1.
int DelaySolver::agent_to_replan() const {
  int found = -1;
  const auto consider = [&](int agent) {
    if (is_asked(agent) && (found < 0 || most_[agent] < most_[found])) found = agent;
  };
  for (int agent : asked_)
    if (!agents_[agent] || !agents_[agent]->route || agents_[agent]->route->delay > most_[agent])
      consider(agent);
  for (Literal literal : clauses_.trail())
    if (is_broken(literal)) consider(sides_[literal].agent);
  fleet_.budget.spend(1 + (asked_.size() + clauses_.trail().size()) / 64);
  return found;
}

Tick DelaySolver::search(int agent, const std::vector<Literal>& literals, Tick most) {
  Routes& routes = agents_[agent]->routes;
  std::vector<const Bans*> bans(literals.size() + 1, &routes.obstacles);
  for (size_t i = 0; i < literals.size(); ++i) bans[i] = &sides_[literals[i]].bans;
  return search_.run(routes, bans, most);
}

std::vector<Literal> DelaySolver::literals_of(int agent) const {
  std::vector<Literal> literals;
  literals.reserve(16);
  for (Literal literal : clauses_.trail())
    if (sides_[literal].agent == agent && binds(literal)) literals.push_back(literal);
  return literals;
}

const Route* DelaySolver::from_stock(int agent, const std::vector<Literal>& literals) {
  std::vector<int> required(literals.size());
  for (size_t i = 0; i < literals.size(); ++i) required[i] = sides_[literals[i]].number;
  return agents_[agent]->stock.best(most_[agent], required, agents_[agent]->wanted);
}

// False if the agent's lack of a path settles the question.
bool DelaySolver::replan(int agent) {
  if (!agents_[agent]) agents_[agent].reset(new Agent{Routes(fleet_, agent), Stock(fleet_.budget)});
  std::vector<Literal> literals = literals_of(agent);
  if (const Route* route = from_stock(agent, literals)) return adopt(agent, *route), true;
  const Tick delay = search(agent, literals, most_[agent]);
  if (delay > most_[agent]) return clauses_.refute(explain(agent, std::move(literals)));
  adopt_found(agent, delay);
  if (asked_.size() >= kCrowd) give_way(agent, std::move(literals));
  return true;
}

// In a crowd, each new path would upset several others. So if it can, the agent also obeys its side
// of the splits whose other side is broken.
void DelaySolver::give_way(int agent, std::vector<Literal> literals) {
  const size_t required = literals.size();
  each_contested(*agents_[agent], [&](Literal literal) { literals.push_back(literal); });
  if (literals.size() == required) return;
  if (const Tick delay = search(agent, literals, most_[agent]); delay <= most_[agent])
    adopt_found(agent, delay);
}

// A few of the literals under which the last search failed, and the delay that those force.
Clause DelaySolver::explain(int agent, std::vector<Literal> literals) {
  const Tick most = most_[agent];
  const auto hindering = [&](const std::vector<Literal>& tried) {
    std::vector<Literal> kept;
    for (size_t i = 0; i < tried.size(); ++i)
      if (search_.was_hindered_by(i)) kept.push_back(tried[i]);
    return kept;
  };
  literals = hindering(literals);
  // The newest is nearly always needed. Each of the others is left out on trial.
  for (size_t needed = 1; needed < literals.size();) {
    std::vector<Literal> fewer = literals;
    fewer.erase(fewer.end() - 1 - needed);
    if (search(agent, fewer, most) > most)
      literals = hindering(fewer);
    else
      ++needed;
  }
  // The greater the delay in the clause, the more questions it applies to.
  const Tick beyond = std::min(most + (most + fleet_[agent].graph->shortest) / 2,
                               agents_[agent]->routes.greatest_delay());
  Tick delay = search(agent, literals, beyond);
  Clause clause;
  for (Literal literal : literals) {
    clause.literals.push_back(literal ^ 1);
    delay = std::min(delay, sides_[literal].bans.unless);
  }
  clause.unless = {{agent, delay}};
  return clause;
}

// Makes the last search's path the agent's own.
void DelaySolver::adopt_found(int agent, Tick delay) {
  Agent& own = *agents_[agent];
  std::vector<Step> steps = search_.steps();
  Trace trace(fleet_, own.routes, steps);
  adopt(agent, own.stock.add(delay, std::move(steps), std::move(trace)));
}

void DelaySolver::adopt(int agent, const Route& route) {
  Agent& own = *agents_[agent];
  own.route = &route, own.is_clear = false;
  own.clear_of.resize(agents_.size());
  for (size_t other = 0; other < agents_.size(); ++other)
    if (own.clear_of[other]) own.clear_of[other] = agents_[other]->clear_of[agent] = false;
  size_t changes = 0;
  each_side(
      std::max(own.broken.words(), route.broken.words()),
      [&](size_t i) { return own.broken.word(i) ^ route.broken.word(i); },
      [&](int side) { flip_wanted(own.literals[side] ^ 1), ++changes; });
  own.broken = route.broken;
  fleet_.budget.spend(1 + (agents_.size() + changes) / 16);
}

}  // namespace mapf::delays
