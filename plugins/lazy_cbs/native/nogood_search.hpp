// Decides whether agents have a plan within bounds on their delays, and learns from each failure
// (Gange, Harabor and Stuckey, 2019). It knows how points collide, and is told of all else by
// splits.
#pragma once

#include <set>

#include "mutexes.hpp"
#include "splits.hpp"

namespace mapf::learning {

class NogoodSearch {
 public:
  // Rectangle reasoning applies only where the graph is a grid.
  NogoodSearch(Fleet& fleet, bool rectangles);

  // The clause may only define new literals, or follow from what is known.
  void add_clause(Literals clause);
  // Poses a question. An agent is absent unless it is listed with a delay, and does not exceed it.
  void ask(const std::vector<std::pair<int, Tick>>& delays, Literals assumptions);
  // Whether there is a plan; nothing if that is still open after this much work.
  std::optional<bool> advance(uint64_t work);
  // After a no: assumptions that cannot all hold.
  const Literals& core() const { return core_; }

  // Makes `advance` stop early, before the next split of two agents that are worth showing to
  // detectors: once they have had so many splits, and each time that those have grown fourfold.
  void pause_at_a_pair(uint64_t least_splits) { least_splits_ = least_splits; }
  // The two, straight after that has happened.
  std::optional<std::pair<int, int>> pair() const { return pair_; }

  Theory theory;
  Splits splits;

 private:
  using Collision = Occupancy::Collision;
  using Delays = std::array<Tick, 2>;
  // When to try mutex propagation on two agents: after so many conflicts that leave them colliding.
  struct Patience {
    uint64_t seen = 0, extra = 0, last_conflict = 0;
  };
  struct Showing {
    uint64_t splits = 0, due = 0;
  };

  bool assume();
  void learn();

  // False if the routes are a plan.
  bool branch();
  void decide(Literal literal);
  const Collision* hottest_collision();
  bool decide_active_literal();
  bool admit_delay();
  bool split_by_mutexes(int a, int b);
  std::optional<Mutexes::Verdict> examine(int a, int b, Delays delays, const Literals* only);
  Delays stretch(int a, int b, Delays delays, const Literals& blamed);
  bool pauses_at(int a, int b);
  bool split_target(int resting, int passing, Place place, Span passage);
  bool split_symmetry(const Literals& together, uint64_t& count);
  void split(const Collision& collision);
  void split(const Literals& together);

  Clauses& clauses_;
  Counts& counts_;
  const bool wants_rectangles_;
  Mutexes mutexes_;
  std::vector<int> asked_;
  Literals assumptions_, core_;
  uint64_t restarts_ = 0, next_restart_ = 0;
  std::vector<uint64_t> last_conflict_;  // by agent
  std::unordered_map<uint64_t, Patience> patience_;
  std::unordered_map<uint64_t, Showing> showings_;
  std::set<Literals> symmetries_;
  uint64_t least_splits_ = 0;  // 0 while no pair is wanted
  std::optional<std::pair<int, int>> pair_;
};

}  // namespace mapf::learning
