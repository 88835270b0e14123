// Who holds each place when, and who leaves it for which other.
#pragma once

#include "mapf/collisions/offsets.hpp"
#include "timelines.hpp"
#include "trips.hpp"

namespace mapf::lns {

struct Opening {
  Tick departure, until;
};

class HeldPlaces {
 public:
  explicit HeldPlaces(const Trips& trips);

  void insert(Ticket ticket, const Route& route);
  void erase(Ticket ticket, const Route& route);

  void prefetch(Vertex v) const { lines_.prefetch(map_.place(v)); }

  // As `Schedule::each_ban`, for the tickets that are `shown`.
  template <class Visit>
  void each_ban(const UntimedAction& action, Tick first, const Tick& last, const char* shown,
                Visit visit) const {
    const Tick ticks = action.ticks;
    const Place from = map_.place(action.source), to = map_.place(action.target);
    // The action holds the place from `since` ticks after its start, if it `holds` it at all.
    const auto scan = [&](Place place, Tick since, bool holds, Place swaps_with) {
      const Tick robust = fleet_.margin(place);
      const Tick earliest = std::min(first + since - robust, first + 1);
      lines_.each(place, earliest, last, ticks + robust, [&](const Lines::Entry& entry) {
        if (!shown[entry.ticket]) return;
        const auto [held, next] = entry.detail;
        if (holds && held >= entry.first)
          visit(entry.first - robust - ticks, held + robust - since, entry.ticket);
        if (next == swaps_with) visit(held - ticks + 1, entry.last - 1, entry.ticket);
      });
    };
    if (own_places_)
      return from == to ? scan(to, std::min(ticks, 1), true, kNobody) : scan(to, ticks, true, from);
    fleet_.trip(action.agent)
        .holds->each({action.source, action.target, 0, ticks},
                     [&](Place place, Tick since) { scan(place, since, true, kNobody); });
    if (!fleet_.discs && from != to) scan(to, ticks, false, from);
  }

  // As `Schedule::opening`, in one scan, if all hold just their own places.
  Opening opening(const UntimedAction& action, Tick tick, Tick latest, const char* shown) const {
    const Tick robust = fleet_.robust, arrival = tick + action.ticks;
    const Place from = map_.place(action.source), to = map_.place(action.target);
    const Tick holds_from = from == to ? std::min(tick + 1, arrival) : arrival;
    Tick next = tick;
    lines_.each(to, std::min(holds_from - robust, tick + 1), latest, robust,
                [&](const Lines::Entry& entry) {
                  if (!shown[entry.ticket]) return;
                  const auto [held, onto] = entry.detail;
                  if (entry.first - robust > arrival)
                    latest = std::min(latest, entry.first - robust - 1);
                  else if (held + robust >= holds_from)
                    next = std::max(next, tick - holds_from + held + robust + 1), latest = arrival;
                  if (onto == from && held < arrival && tick < entry.last)
                    next = std::max(next, entry.last);
                });
    return {next, latest};
  }

 private:
  // An entry's place is held from its first tick to `held`, if at all. A point then moves to the
  // place `next`, which it reaches at the entry's last tick.
  struct Hold {
    Tick held;
    Place next;
  };
  using Lines = Timelines<Hold>;
  static constexpr Place kNobody = -2;

  template <class Visit>
  void each_entry(Ticket ticket, const Route& route, Visit visit);

  const Fleet& fleet_;
  const Graph& map_;
  const bool own_places_;
  Lines lines_;
};

}  // namespace mapf::lns
