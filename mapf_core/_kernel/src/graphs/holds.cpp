#include "mapf/graphs/holds.hpp"

namespace mapf {

Holds::Holds(const Graph& map, Vertex solid, Place places, std::vector<std::pair<Vertex, Place>> at,
             const std::vector<std::tuple<Vertex, Vertex, Place>>& between, Place lasting)
    : vertices(map.size()),
      places(places),
      lasting(lasting),
      is_wide(!at.empty() || !between.empty()) {
  const auto checked = [&](Place place) {
    require(place >= 0 && place < places, "no place has that number");
    return place;
  };
  require(places >= lasting && lasting >= vertices, "the graph's own places come first");
  for (Vertex v = 0; v < std::min(solid, vertices); ++v) at.emplace_back(v, map.place(v));
  std::vector<std::pair<Place, Vertex>> holders;
  for (auto [v, place] : at) holders.emplace_back(checked(place), map.checked(v));
  std::vector<std::pair<Vertex, std::pair<Vertex, Place>>> by_source;
  std::vector<std::pair<Place, std::pair<Vertex, Vertex>>> by_place;
  for (auto [source, target, place] : between) {
    require(map.checked(source) != map.checked(target), "a move joins two vertices");
    by_source.push_back({source, {target, checked(place)}});
    by_place.push_back({place, {source, target}});
  }
  at_ = {size_t(vertices), std::move(at)};
  between_ = {size_t(vertices), std::move(by_source)};
  vertices_ = {size_t(places), std::move(holders)};
  moves_ = {size_t(places), std::move(by_place)};
}

}  // namespace mapf
