// The ways in which two agents' moves can be timed so that they do not collide.
//
// The offsets at which two actions collide form one range, and those at which they hold one place
// another. In each, one of the two goes first, and either choice is a bound on a difference of two
// times.
#pragma once

#include "mapf/collisions/offsets.hpp"
#include "mapf/common/memo.hpp"

namespace mapf::zones {

constexpr Tick kNoBound = -kForever;

// Its source is kAway if it enters, and its target if it leaves.
using Move = UntimedAction;

// One way to time a new move against another agent's last move, and against its stay after that.
struct Order {
  // The new move's departure, less the last move's arrival, lies in this range.
  Tick least = kNoBound, most = kForever;
  // The other agent must make way: it leaves at least so long before the new move ends.
  Tick other_leaves = kNoBound;
  // The new mover must make way: it leaves again at least so long before the last move ends.
  Tick mover_leaves = kNoBound;
};

// Between them, these allow exactly the timings without a collision. The new move is later in each
// than in those before it.
struct Orders {
  std::array<Order, 8> items;
  int size = 0;
  const Order* begin() const { return items.data(); }
  const Order* end() const { return items.data() + size; }
};

// How late an agent may be ready to depart, counted from a move's arrival, and still meet the move.
struct Influence {
  Tick overtakes;  // up to this, it may pass somewhere before the move does
  Tick free;       // from this on, the move never holds it up
};

class Encounters {
 public:
  explicit Encounters(Fleet& fleet) : fleet_(fleet), speeds_(fleet.bodies()) {}

  // `next` departs no earlier than `last` did.
  Orders orders(const Move& next, const Move& last);
  // Under `robust`: the least that `next` departs after the holds of an earlier move end, or
  // kNoBound. Those on its target are left to the stay there, and to the move after.
  Tick after_holds(const Move& next, const Move& earlier) const;
  // On all that an agent at `v` may do from there.
  Influence influence(const Move& last, int agent, Vertex v);

 private:
  // As `colliding_offsets`: for the bodies themselves, and for the places that they hold.
  std::array<std::optional<Span>, 2> ranges(const Move& a, const Move& b) const;
  std::optional<Span> bodies_range(const Move& a, const Move& b) const;
  Orders find_orders(const Move& next, const Move& last) const;
  // The agent needs at least so many ticks to get from `v` to where it can touch the move.
  Tick approach(const Move& move, int agent, Vertex v);
  double top_speed(int agent);

  Fleet& fleet_;
  std::vector<double> speeds_;
  Memo<6, Orders> orders_;
  Memo<5, Influence> influences_;
};

}  // namespace mapf::zones
