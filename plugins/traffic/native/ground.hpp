// A map whose moves take their own time, with what each move and each stay holds.
#pragma once

#include <limits>
#include <map>

#include "allowance.hpp"
#include "roads.hpp"

namespace mapf::traffic {

// Times are counted in moves of the mean length.
using Time = double;
constexpr Time kNever = std::numeric_limits<Time>::infinity();
// Two actions collide at some relative timing just if they hold the same number.
using Held = std::vector<int32_t>;

class Ground {
 public:
  struct Move {
    Vertex from, to;
    Time length;
    Held holds;  // with all that stays at its ends hold
  };
  using Distances = std::shared_ptr<const std::vector<float>>;

  Ground(std::vector<int32_t> places, std::vector<Held> stays, std::vector<Move> moves);

  Vertex size() const { return Vertex(places_.size()); }
  size_t held_count() const { return held_count_; }
  size_t move_count() const { return moves_.size(); }
  int place(Vertex v) const { return places_.at(v); }
  const Held& stay(Vertex v) const { return stays_[v]; }
  const Move& move(int number) const { return moves_[number]; }
  const std::vector<int>& out(Vertex v) const { return out_[v]; }

  // Robots of a new kind never make these moves. Those of kind 0 may make any.
  int add_kind(const std::vector<Lane>& barred);
  bool has_kind(int kind) const { return kind >= 0 && kind < int(barred_.size()); }
  void open_only(const std::vector<Lane>& lanes) { open_ = mask(lanes), tables_.clear(); }
  bool allows(int kind, int move) const { return open_[move] && !barred_[kind][move]; }
  // From each vertex to the place; infinite where there is no way.
  Distances distances(int kind, int place, Allowance& allowance);

 private:
  std::vector<char> mask(const std::vector<Lane>& lanes) const;

  std::vector<int32_t> places_;
  std::vector<Held> stays_;
  std::vector<Move> moves_;
  std::vector<std::vector<int>> out_, in_;
  size_t held_count_ = 0;
  std::vector<char> open_;
  std::vector<std::vector<char>> barred_;
  std::map<std::pair<int, int>, Distances> tables_;
};

}  // namespace mapf::traffic
