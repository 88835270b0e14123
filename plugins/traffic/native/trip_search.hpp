// One robot's quickest trip between the others' bookings, by a search over safe intervals.
#pragma once

#include "bookings.hpp"

namespace mapf::traffic {

class TripSearch {
 public:
  struct Terms {
    bool only_tail;
    Time stay;     // at the goal
    Time retreat;  // from it, before the trip may end
  };

  TripSearch(const Ground& ground, const Bookings& bookings)
      : ground_(ground), bookings_(bookings), known_(ground.size() + ground.move_count()) {}

  // Replaces the trip of a robot that has been lifted, or only its tail. Each other robot's
  // bookings count until its time in `solid`. A robot that cannot get to its goal comes near it.
  bool find(Vehicle& vehicle, Terms terms, const std::vector<Time>& solid, Allowance& allowance);

 private:
  struct Gap {
    Time from, to;
    Time reached[2] = {kNever, kNever};  // before and after the goal
  };
  struct Node {
    Vertex v;
    int gap, parent;
    Leg leg;  // kNone for the start, and for the stay at the goal
    bool is_tail;
  };
  struct Entry {
    Time first, second;
    int node;
    bool operator<(const Entry& other) const {
      return std::pair(first, second) > std::pair(other.first, other.second);
    }
  };

  // The range in `gaps_` of the times when a vertex, or else a move, is free.
  std::pair<int, int> gaps(int key, const Held& holds);
  // The gap at this vertex that holds the time, or kNone.
  int gap_at(Vertex v, Time time);
  void reach(const Node& node, Time rank);
  void expand(int number, Time rank, const Vehicle& vehicle);
  void write(int last, Trip& trip) const;

  const Ground& ground_;
  const Bookings& bookings_;
  const std::vector<Time>* solid_ = nullptr;
  VertexMap known_;
  std::vector<std::pair<int, int>> ranges_;
  std::vector<std::pair<Time, Time>> taken_;
  std::vector<Gap> gaps_;
  std::vector<Node> nodes_;
  std::vector<Entry> open_;
};

}  // namespace mapf::traffic
