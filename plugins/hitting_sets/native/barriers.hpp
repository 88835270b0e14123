// Splits that ban whole wavefronts, for two agents that would meet wherever they cross.
//
// Levels cut each agent's routes by its distance to the goal. One sweep over pairs of moves finds
// the least delays with which the two can cross each level at each pair of sites. Sites and delays
// that it never finds together are mutex. This is rectangle reasoning for any graph and any shape.
#pragma once

#include "route_search.hpp"

namespace mapf::delays {

class Barriers {
 public:
  // The greatest delay up to `most` with which every move brings the agent nearer to its goal. Such
  // a path crosses each level once.
  static Tick steady_delay(const Routes& routes, Tick most);

  // Sweeps the paths of at most those delays, which must be steady, as far as the effort allows.
  Barriers(const Fleet& fleet, Pair<const Routes*> routes, Pair<Tick> most, uint64_t effort);

  // Bans that these paths break on both sides, while every valid plan obeys one side.
  std::optional<Pair<Bans>> split(Pair<const std::vector<Step>*> paths) const;
  size_t bytes() const;

  const Pair<Tick> most;
  bool is_complete = false;

 private:
  class Sweep;
  // A move over a level. Its `exit` is the number of the site that it leads to.
  struct Crossing {
    int action, exit;
    Tick on_time;  // the departure that means no delay
    Site from;
  };
  struct Passage {
    Pair<int> exits;
    Pair<Tick> delays;
  };
  struct Level {
    Pair<std::vector<Crossing>> crossings;
    std::vector<Passage> passages;  // by `exits`
  };

  Pair<Bans> grow(const Level& level, const Passage& mutex) const;

  Budget& budget_;
  Pair<size_t> sites_;
  std::vector<Level> levels_;
};

}  // namespace mapf::delays
