// The paths that an agent has had, each with the sides of splits that it breaks.
//
// Questions differ little, so the same few paths keep coming up, and most need no search.
#pragma once

#include "trace.hpp"

namespace mapf::delays {

// A set of one agent's sides, which are numbered in the order in which they were added.
class SideSet {
 public:
  bool has(int side) const { return word(side / 64) >> side % 64 & 1; }
  void flip(int side) {
    if (size_t(side / 64) >= words_.size()) words_.resize(side / 64 + 1);
    words_[side / 64] ^= uint64_t(1) << side % 64;
  }
  size_t words() const { return words_.size(); }
  uint64_t word(size_t index) const { return index < words_.size() ? words_[index] : 0; }

 private:
  std::vector<uint64_t> words_;
};

// Calls `visit(side)` for the sides whose bits are set in the words that `word(index)` gives.
template <class Word, class Visit>
void each_side(size_t words, Word word, Visit visit) {
  for (size_t index = 0; index < words; ++index)
    for (uint64_t bits = word(index); bits; bits &= bits - 1)
      visit(int(64 * index) + lowest_bit(bits));
}

struct Route {
  int number;  // no other path of the agent has had it
  Tick delay;
  std::vector<Step> steps;
  Trace trace;
  SideSet broken{};
  uint64_t used = 0;
};

class Stock {
 public:
  explicit Stock(Budget& budget) : budget_(budget) {}

  void add_side(const Bans& bans);
  // It may take the place of the path that has been idle for longest.
  Route& add(Tick delay, std::vector<Step> steps, Trace trace);
  // A path of at most that delay that obeys the `required` sides, and breaks the fewest of the
  // `wanted` ones; or null.
  Route* best(Tick most, const std::vector<int>& required, const SideSet& wanted);
  size_t bytes() const;

 private:
  struct Use {
    int side;
    Tick first, last;
  };

  Budget& budget_;
  std::vector<std::unique_ptr<Route>> routes_;
  std::vector<std::vector<Use>> uses_;  // by action: the bans on it
  int sides_ = 0, added_ = 0;
  size_t bans_ = 0;
  uint64_t clock_ = 0;
};

}  // namespace mapf::delays
