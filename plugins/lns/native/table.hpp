// A reservation table with its single-agent planner: the one part that differs between domains.
#pragma once

#include "trips.hpp"

namespace mapf::lns {

// What is asked of a route. With `greed`, a search may weigh the distance that is left by that
// share more, as in weighted A*, and so find a dearer route much sooner.
struct Aim {
  Tick bound;
  double greed = 0;
  bool is_sparse = false;  // whether to keep to the sparse part of a rich graph
  bool is_hasty = false;   // whether it may give up once it has looked far beside its way
};

// Most new routes are thrown away, so an old one is only hidden while another is on trial. The
// order of calls for a member is `hide`, perhaps `add`, and then either `settle`, or `remove` and
// `show`. A member's first old route is an empty one.
class Table {
 public:
  virtual ~Table() = default;

  // Whether a search is so quick that mending a few routes in part gains less than replanning all.
  virtual bool is_quick() const { return false; }

  virtual void hide(int member, const Route& old) = 0;
  virtual void show(int member, const Route& old) = 0;
  virtual void add(int member, const Route& fresh) = 0;
  virtual void remove(int member, const Route& fresh) = 0;
  virtual void settle(int member, const Route& old, const Route& fresh) = 0;

  // These are for a member that is hidden.
  // False only if no route that was added since collides with its old one.
  virtual bool may_be_hit(int) const { return true; }
  // The index of the route's first action that collides, or the number of its stops if none does.
  virtual size_t first_collision(int member, const Route& route) = 0;
  bool admits(int member, const Route& route) {
    return first_collision(member, route) == route.stops.size();
  }
  // Completes the route as cheaply as it can, at random among equals. It may be empty, or end in a
  // move that does not collide. False if no completion is within the bound.
  virtual bool plan(int member, Aim aim, Route& route, const Spend& spend) = 0;

  // Appends the members that this one's action would collide with. It may itself be among them.
  virtual void find_blockers(int member, const Action& action, std::vector<int>& found) = 0;

  // Gives the member this route at once, and hands back the old one.
  void exchange(int member, Route& own, Route& route) {
    hide(member, own), add(member, route), settle(member, own, route);
    std::swap(own, route);
  }
};

}  // namespace mapf::lns
