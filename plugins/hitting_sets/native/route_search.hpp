// A* over safe intervals within an agent's routes. It says which bans were in its way.
#pragma once

#include <unordered_map>

#include "routes.hpp"

namespace mapf::delays {

class RouteSearch {
 public:
  explicit RouteSearch(Budget& budget) : budget_(budget) {}

  // The least delay under all the bans, or `most + 1` if it is more than `most`.
  Tick run(Routes& routes, const std::vector<const Bans*>& bans, Tick most);
  // The path that the last run found, as stays and moves in turn.
  std::vector<Step> steps() const;
  // If false, the last run would have had the same result without that element of `bans`.
  bool was_hindered_by(size_t index) const { return hindered_[index]; }

 private:
  // The agent can be on the site at its arrival, and after each whole wait up to `until`. Where it
  // cannot wait, it has then come later instead.
  struct Label {
    int site, parent, move;
    Tick arrival, until;
    bool may_rest = false;  // no ban ends its stay
  };
  struct Reached {
    uint64_t run = 0;
    Tick expanded_until, arrival, until;
  };
  struct Link {
    Tick first, last;
    int next, owner;
  };

  // Long waits, or none, can make one run very long, so it pays as it goes.
  void count(uint64_t effort);
  const Link& look_at(int link);
  void load(const std::vector<const Bans*>& bans);
  void start(Tick earliest);
  void expand(int label, Tick from);
  // The first tick from `tick` on that is a whole number of waits after `base`.
  Tick after_waits(Tick base, Tick tick) const {
    const Tick wait = routes_->wait;
    return wait == 1 || tick >= kForever ? tick : tick + (wait - (tick - base) % wait) % wait;
  }
  Tick next_departure(int move, Tick tick);
  Tick last_departure(int move, Tick tick, Tick latest);
  Reached& reached(const Label& label);
  const Link* end_of_stay(const Site& site, Tick arrival);
  Tick reach(Label label);

  Budget& budget_;
  const Routes* routes_ = nullptr;
  uint64_t run_ = 0, unpaid_ = 0;
  Tick finish_ = 0;
  int first_site_ = 0, found_ = -1;
  std::vector<int> heads_;  // by action: its first link, or -1
  std::vector<Link> links_;
  std::vector<int> banned_;
  std::vector<Reached> reached_;                  // by site
  std::unordered_map<uint64_t, Reached> phases_;  // with longer waits: by site and tick of a wait
  std::vector<Label> labels_;
  std::vector<std::pair<uint64_t, int>> open_;
  std::vector<char> hindered_;
};

}  // namespace mapf::delays
