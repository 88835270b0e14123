// The primitive constraints, to which every constraint type lowers itself.
#pragma once

#include "mapf/graphs/fleet.hpp"

namespace mapf {

enum class Kind : int32_t {
  kBanVertex,
  kBanMove,  // with source == target: a stay from one tick to the next
  kRequireVertex,
  kRequireMove,
  kFinishWithin,
  kSamePhase,
  kOtherPhase,
  // The rest need a fleet with options.
  kBanPlace,   // `source` is a place, which each agent must not hold in any way of its own
  kFinishOn,   // of all its goals, on `source`
  kBanFinish,  // on `source`, up to `last`
};

// Ranges are closed. The phase kinds compare the ticks `first` and `last`.
struct Primitive {
  Kind kind;
  Vertex source, target;
  Tick first, last;
};

// A state machine that reads each action that touches [first, last]. It starts in state 0, and a
// negative state forbids the action.
struct Watch {
  Callback<int32_t, int32_t, Vertex, Vertex, Tick, Tick> step;
  Tick first, last;
};

// An immutable set of constraints that shares all but its own additions with its parent.
// The base class makes Python's references count in `use_count`, which the destructor trusts.
struct Primitives : std::enable_shared_from_this<Primitives> {
  std::shared_ptr<Primitives> parent;
  std::vector<Primitive> primitives;
  std::vector<Watch> watches;
  uint64_t owner = 0;

  ~Primitives() {
    // A loop, since a deep chain would overflow the stack.
    while (parent && parent.use_count() == 1) parent = std::move(parent->parent);
  }
  template <class Visit>
  void each(Visit visit) const {
    for (const Primitives* link = this; link; link = link->parent.get())
      for (const Primitive& primitive : link->primitives) visit(primitive);
  }
  bool empty() const { return !parent && primitives.empty() && watches.empty(); }
  bool allows(const Path& path) const;
};

// The bans and the finish range of a set of constraints, indexed by vertex.
class Bans {
 public:
  explicit Bans(size_t vertices) : head_(vertices) {}
  void load(const Primitives& primitives, const Fleet::Agent& agent);

  bool any_at(Vertex v) const { return head_[v] != kNone; }
  // The earliest departure from `tick` on along an edge, or kForever.
  Tick next_departure(Vertex source, Vertex target, Tick duration, Tick tick) const {
    return any_at(source) || any_at(target) ? search_departure(source, target, duration, tick)
                                            : tick;
  }
  // The latest departure up to `tick` along a unit edge; negative if there is none.
  Tick last_departure(Vertex source, Vertex target, Tick tick) const;
  // The given tick if the agent may be at `v` then, and else a later one before which it may not.
  Tick next_entry(Vertex v, Tick tick) const;
  // The last tick until which an agent that is at `v` at `tick` may remain.
  Tick stay_until(Vertex v, Tick tick) const;
  // The earliest last arrival on `v`, for an agent that `stays` there or one that leaves.
  Tick finish_from(Vertex v, bool stays) const;

  Tick earliest_finish = 0, latest_finish = 0;  // on any goal
  Vertex only_goal = Fleet::kAnyGoal;
  Tick horizon = 0;  // no constraint changes after it

 private:
  static constexpr Vertex kFinish = -2;
  struct Entry {
    Vertex target;  // kNone bans the vertex itself, and kFinish a last arrival on it
    Tick first, last;
    int32_t next;
  };
  void add(Vertex source, Vertex target, Tick first, Tick last) {
    entries_.push_back({target, first, last, head_[source]});
    head_.set(source, int32_t(entries_.size() - 1));
  }
  void ban_place(const Fleet::Agent& agent, Place place, Tick first, Tick last);
  Tick search_departure(Vertex source, Vertex target, Tick duration, Tick tick) const;

  VertexMap head_;
  std::vector<Entry> entries_;
};

}  // namespace mapf
