// An immutable directed graph with durations in ticks.
#pragma once

#include <array>
#include <string_view>
#include <tuple>

#include "mapf/graphs/arc_table.hpp"

namespace mapf {

using Point = std::array<double, 3>;

class Graph {
 public:
  using Row = std::vector<std::pair<Vertex, Tick>>;
  using Step = std::tuple<int, int, Tick, std::vector<std::pair<int, int>>>;
  // A vertex that lies this share of the way from one vertex to another.
  using Extra = std::tuple<Vertex, Vertex, double>;

  // A `wait` of 0 makes a graph of costs, such as fuel, in which an edge may cost 0 too.
  Graph(const std::vector<Row>& rows, std::vector<Vertex> places, std::vector<Point> positions,
        Tick wait);
  Graph(int width, std::string_view free, const std::vector<Step>& steps, Tick wait,
        size_t max_edges);
  // These vertices with the edges of `roads`, whose vertices have the given `numbers` here (none:
  // the same), less those into `avoid`.
  Graph with_edges(const Graph& roads, const std::vector<Vertex>& numbers,
                   const std::vector<Vertex>& avoid, const std::vector<Vertex>& no_wait) const;
  // Without the edges into `avoid` and the `closed` ones, and then with those `added`.
  Graph edited(const std::vector<Vertex>& avoid,
               const std::vector<std::pair<Vertex, Vertex>>& closed,
               const std::vector<std::tuple<Vertex, Vertex, Tick>>& added) const;
  // With `table[ticks]` in place of each edge's ticks. It shares the edges.
  Graph retimed(const std::vector<Tick>& table) const;
  // With further vertices, each in a new place or in that of its first vertex, and without edges.
  Graph extended(const std::vector<Extra>& extras, bool in_their_places) const;
  Graph reversed() const;

  Vertex size() const { return size_; }
  Vertex checked(Vertex v) const {
    require(v >= 0 && v < size(), "no vertex has that number");
    return v;
  }
  Arcs out(Vertex v) const { return out_[v]; }
  Arcs in(Vertex v) const { return in_[v]; }
  // Zero where there is no edge.
  Tick duration(Vertex from, Vertex to) const;

  bool can_wait(Vertex v) const { return no_wait_.empty() || !no_wait_[v]; }
  // Whether an edge leads from here to a vertex without a wait.
  bool precedes_no_wait(Vertex v) const {
    return !no_wait_.empty() &&
           std::any_of(out(v).begin(), out(v).end(), [&](Arc arc) { return no_wait_[arc.to]; });
  }

  Vertex place(Vertex v) const { return places_.empty() ? v : places_[v]; }
  bool has_shared_places() const { return !places_.empty(); }
  // The vertices of a place form a ring.
  Vertex next_in_place(Vertex v) const { return places_.empty() ? v : ring_[v]; }

  bool has_positions() const { return !positions_.empty() || !cells_.empty(); }
  Point position(Vertex v) const {
    if (cells_.empty()) return positions_[v];
    return {cell_size * cells_[v].first, cell_size * cells_[v].second, 0};
  }
  // No edge is longer than this along x or along y.
  double stride() const { return cells_.empty() ? stride_ : stride_ * cell_size; }
  // For points: gives the vertices cells, if this drawing of them shows that the graph `is_grid`.
  void find_grid(const std::vector<std::array<double, 2>>& drawing);
  std::pair<int, int> cell(Vertex v) const;
  // The cell's place; -1 where it is blocked or outside.
  Vertex cell_number(int64_t x, int64_t y) const;

  Tick wait = 1;
  Tick shortest = 1, longest = 1;  // no edge takes less, or more
  bool unit = true, undirected = true;
  // Each place has a cell of its own, and edges between places join cells that share a side.
  bool is_grid = false;
  double cell_size = 1;  // of a lattice, in the unit of the agents' radii

 private:
  bool is_symmetric() const;
  bool is_symmetric_at(Vertex v) const;
  bool joins_only_neighbors() const;
  void set_places(std::vector<Vertex> places);
  void set_rows(std::vector<uint32_t> starts, std::vector<Arc> arcs, bool surely_symmetric = false);
  void admit(Tick ticks);
  void measure_stride();
  void stretch(Vertex from, Vertex to);

  Vertex size_ = 0;
  ArcTable out_, in_;
  SharedArray<Vertex> places_, ring_, numbers_;
  SharedArray<char> no_wait_;
  SharedArray<Point> positions_;
  SharedArray<std::pair<int, int>> cells_;
  double stride_ = 0;
  int width_ = 0, height_ = 0;
};

}  // namespace mapf
