// The places that one kind of agent holds, on each vertex and along each move.
//
// Places are shared by all kinds. Those below the number of vertices are the graph's own; the rest
// stand for exclusive groups, and for whatever else a domain names.
#pragma once

#include "mapf/graphs/graph.hpp"

namespace mapf {

using Place = int32_t;

// A sorted list of distinct items for each number, all in one array.
template <class Item>
class Lists {
 public:
  Lists() = default;
  Lists(size_t size, std::vector<std::pair<int32_t, Item>> entries) : starts_(size + 1) {
    std::sort(entries.begin(), entries.end());
    entries.erase(std::unique(entries.begin(), entries.end()), entries.end());
    for (const auto& [number, item] : entries) ++starts_[number + 1], items_.push_back(item);
    for (size_t i = 0; i < size; ++i) starts_[i + 1] += starts_[i];
  }
  Slice<Item> operator[](int32_t number) const {
    return {items_.data() + starts_[number], items_.data() + starts_[number + 1]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

class Holds {
 public:
  // Each of the first `solid` vertices also holds its own place. For discs none does.
  Holds(const Graph& map, Vertex solid, Place places, std::vector<std::pair<Vertex, Place>> at,
        const std::vector<std::tuple<Vertex, Vertex, Place>>& between, Place lasting);

  Slice<Place> at(Vertex v) const { return at_[v]; }
  bool has(Vertex v, Place place) const {
    return std::binary_search(at_[v].begin(), at_[v].end(), place);
  }
  Slice<Vertex> vertices_holding(Place place) const { return vertices_[place]; }
  // The (source, target) of the moves that hold it, apart from what their ends hold.
  Slice<std::pair<Vertex, Vertex>> moves_holding(Place place) const { return moves_[place]; }

  // Calls `visit(place, since)` for each place that the action holds from then until its end.
  // The tick of its start belongs to the action before it, unless it lasts only that instant.
  template <class Visit>
  void each(const Action& action, Visit visit) const {
    const Tick under_way = std::min(action.start + 1, action.end);
    for (Place place : at(action.target))
      visit(place, under_way == action.end || has(action.source, place) ? under_way : action.end);
    for (auto [target, place] : between_[action.source])
      if (target == action.target) visit(place, under_way);
  }

  const Vertex vertices;
  const Place places;
  const Place lasting;  // `robust` binds in the places below this
  const bool is_wide;   // it holds more than the graph's own places

 private:
  Lists<Place> at_;
  Lists<std::pair<Vertex, Place>> between_;
  Lists<Vertex> vertices_;
  Lists<std::pair<Vertex, Vertex>> moves_;
};

}  // namespace mapf
