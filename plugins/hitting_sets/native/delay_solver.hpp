// Decides whether there is a plan in which no agent has more than a given delay.
//
// It is CBS with clause learning. Each split is a Boolean variable that says which of two agents
// obeys its bans. An agent without a path gives a clause, and what is learnt serves later
// questions.
#pragma once

#include "barriers.hpp"
#include "clauses.hpp"
#include "mapf/common/memo.hpp"
#include "splits.hpp"
#include "stock.hpp"

namespace mapf::delays {

class DelaySolver {
 public:
  explicit DelaySolver(Fleet& fleet);

  // For one agent: the cost that means no delay, and the greatest that its deadline allows.
  std::pair<Tick, Tick> costs(int agent);
  // Sets the question: the agents to plan, each with its greatest delay.
  void ask(Delays most);
  // Searches for about that much work. Whether there is a plan, once that is known.
  std::optional<bool> advance(uint64_t work);
  // After a yes, the delays in the plan. After a no, a core: every plan for the agents in it gives
  // one of them at least its delay there, which is more than was asked.
  Delays delays() const;
  // After a yes, in the order of the question.
  std::vector<PathPtr> paths() const;
  // Seeks barriers at each pair's first collision, and not only once it has had many.
  void sweep_at_once() { extra_credit_ = 1'000'000; }
  // About how much memory it holds.
  size_t bytes() const;

  uint64_t decisions = 0, barriers = 0, corridors = 0;

 private:
  struct Agent {
    Routes routes;
    Stock stock;
    std::vector<Literal> literals{};  // by side
    const Route* route = nullptr;     // its path
    SideSet broken{};                 // by its path
    SideSet wanted{};                 // their other sides are broken by agents that are asked about
    std::vector<bool> clear_of{};     // by agent: their paths are known not to collide
    bool is_clear = false;            // of all that are asked about

    Walk walk() const { return {routes, route->steps, route->trace}; }
  };
  struct Side {
    int agent, number;
    Bans bans;
  };
  // What is known of two agents that collide.
  struct Encounter {
    std::optional<Barriers> barriers;
    std::vector<int> splits;  // those that the barriers gave
    uint64_t credit = 0;      // the work that a new sweep may take
    int failures = 0;         // sweeps that would have taken more
  };

  PathPtr path(int agent) const;
  void restart();
  bool step();
  bool decide(int split);
  bool is_asked(int agent) const { return most_[agent] != kForever; }
  bool binds(Literal literal) const {
    return most_[sides_[literal].agent] < sides_[literal].bans.unless;
  }
  bool is_broken(Literal literal) const {
    return agents_[sides_[literal].agent]->broken.has(sides_[literal].number) && binds(literal);
  }
  void flip_wanted(Literal literal) {
    agents_[sides_[literal].agent]->wanted.flip(sides_[literal].number);
  }
  // Calls `visit(literal)` for the agent's sides of the splits that both paths break.
  template <class Visit>
  void each_contested(const Agent& own, Visit visit) const {
    each_side(
        own.broken.words(), [&](size_t i) { return own.broken.word(i) & own.wanted.word(i); },
        [&](int side) {
          if (const Literal literal = own.literals[side]; binds(literal) && binds(literal ^ 1))
            visit(literal);
        });
  }
  int agent_to_replan() const;
  bool replan(int agent);
  void give_way(int agent, std::vector<Literal> literals);
  Tick search(int agent, const std::vector<Literal>& literals, Tick most);
  Clause explain(int agent, std::vector<Literal> literals);
  std::vector<Literal> literals_of(int agent) const;
  const Route* from_stock(int agent, const std::vector<Literal>& literals);
  void adopt_found(int agent, Tick delay);
  void adopt(int agent, const Route& route);
  int barrier_split(int a, int b);
  void sweep(Encounter& encounter, Pair<int> agents);
  int add_variable(Pair<int> agents, Pair<Bans> sides);
  int broken_split();
  std::optional<Overlap> overlap(const Agent& a, const Agent& b);
  int new_split();
  int add_split(int a, int b, Overlap overlap);

  Fleet& fleet_;
  Clauses clauses_;
  RouteSearch search_;
  std::unordered_map<uint64_t, Encounter> encounters_;
  uint64_t restart_interval_ = 0, next_restart_ = 0;  // in decisions
  std::vector<std::unique_ptr<Agent>> agents_;        // each is made when it is first planned
  std::vector<int> asked_;
  std::vector<Tick> most_;   // by agent; kForever for those that are not asked about
  std::vector<Side> sides_;  // by literal
  Memo<4, std::optional<Overlap>> overlaps_;
  size_t barrier_bytes_ = 0;
  uint64_t uncredited_ = 0;  // the work since the last decision
  uint64_t extra_credit_ = 0;
  std::optional<bool> answer_;
};

}  // namespace mapf::delays
