// The part of an agent's graph that it can use with at most a given delay.
//
// An agent's delay is its cost less the length of its shortest path. The delays that matter are
// small, so this part is a narrow band along those paths, even on a large map.
#pragma once

#include "mapf/collisions/offsets.hpp"
#include "mapf/common/chunked.hpp"

namespace mapf::delays {

template <class T>
using Pair = std::array<T, 2>;

// An action as a path takes it. A move begins and is left at its departure. A stay begins with the
// arrival, and the last one is left at kForever, unless the agent leaves the map.
struct Step {
  int action;
  Tick begins, left;
  bool breaks(Tick first, Tick last) const { return begins <= last && left >= first; }
};

// Forbids the steps that begin by `last` and are left at `first` or later.
struct Ban {
  int action;
  Tick first, last;
};

// A vertex on one leg of the agent's trip.
struct Site {
  Tick earliest, left;  // the first arrival, and the distance to the end of the trip
  int stay;             // the number of the action
  int first_move, end_move;
  int parent, move_in;  // the site and the action before it, on a shortest path from the start
  bool can_wait;
};

struct Bans {
  std::vector<Ban> items;
  // No ban is at a site that is nearer to the start or to the goal.
  Tick earliest = kForever, left = kForever;
  Tick unless = kForever + 1;  // they do not bind an agent that has this delay

  void add(const Ban& ban, const Site& site) {
    items.push_back(ban);
    earliest = std::min(earliest, site.earliest), left = std::min(left, site.left);
  }
};

inline Tick shifted(Tick tick, Tick offset) { return tick == kForever ? kForever : tick + offset; }

// The cost of the agent's trip if nothing is in its way, or kForever.
Tick least_cost(Fleet& fleet, int agent);

class Routes {
 public:
  struct Move {
    int action, to;
    Tick ticks, detour;
  };

  Routes(Fleet& fleet, int agent);

  // With more, the ticks would run out.
  Tick greatest_delay() const { return kLastTick - 1 - shortest; }
  // Makes sure that the band has every path of that delay. Only actions keep their numbers.
  void widen(Tick delay);
  // Bans what would collide, on a path of at most that delay, with every step of another's action
  // that begins by `begins` and is left at `left` or later.
  void ban_collisions(const UntimedAction& other, Tick begins, Tick left, Tick delay,
                      Bans& bans) const;
  // Bans holding the place at any of those ticks, on a path of at most that delay.
  void ban_holding(Place place, Span ticks, Tick delay, Bans& bans) const;
  // Calls `visit(site, move)` for the moves on paths of at most that delay.
  template <class Visit>
  void each_move(Tick delay, Visit visit) const {
    for (const Site& site : sites) {
      const Tick spare = shortest + delay - site.earliest - site.left;
      for (int i = site.first_move; i < site.end_move && moves[i].detour <= spare; ++i)
        visit(site, moves[i]);
    }
  }
  Action timed(const Step& step) const {
    const UntimedAction& action = actions[step.action];
    return {action.source, action.target, step.begins, step.left + action.ticks};
  }
  // Where an action begins.
  const Site& site_of(int action) const { return sites[site_of_[action]]; }
  Leg leg_of(int action) const { return legs_[action]; }
  // The index of the first site that cannot be reached before that tick.
  int first_site(Tick tick) const;

  const int agent;
  const Tick shortest, longest_move, wait;
  const bool enters, leaves;  // at a time of its choice, and on arrival
  bool waits_freely = true;   // it can stay on each site for any number of ticks
  const Guide guide;
  Bans obstacles;
  std::vector<Site> sites;  // by `earliest`
  std::vector<Move> moves;  // those of a site by `detour`, which is what they add to the delay
  std::vector<UntimedAction> actions;

 private:
  int number(Leg leg, Vertex source, Vertex target, Tick ticks);
  template <class Visit>
  void each_arc(const Site& site, Visit visit);
  template <class Visit>
  void each_action_during(Span ticks, Tick delay, Bans& bans, Visit visit) const;
  void find_sites();
  void find_moves();
  void find_obstacles();

  Fleet& fleet_;
  ShardedIndex numbers_;
  std::vector<Leg> legs_;     // by action
  std::vector<int> site_of_;  // by action
  Tick width_ = -1;
};

}  // namespace mapf::delays
