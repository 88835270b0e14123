// The graphs that the options make of a map. Each shares with it all that stays the same.
#include "mapf/graphs/graph.hpp"

namespace mapf {

ArcTable ArcTable::patched(Changes changes) const {
  if (changes.empty()) return *this;
  const Vertex size = Vertex(starts_.end() - starts_.begin() - 1);
  for (Vertex v = 0; patch_ && v < size; ++v)
    if (patch_->has(v)) changes.try_emplace(v, patch_->row(v).begin(), patch_->row(v).end());
  auto patch = std::make_shared<Patch>();
  patch->words.resize(size / 32 + 1);
  for (const auto& [v, row] : changes) {
    Patch::Word& word = patch->words[v >> 5];
    if (!word.bits) word.before = uint32_t(patch->starts.size() - 1);
    word.bits |= 1u << (v & 31);
    patch->arcs.insert(patch->arcs.end(), row.begin(), row.end());
    patch->starts.push_back(uint32_t(patch->arcs.size()));
  }
  ArcTable rows = *this;
  rows.patch_ = std::move(patch);
  return rows;
}

ArcTable ArcTable::retimed(const std::vector<Tick>& table) const {
  require(ticks_.empty(), "a graph is retimed only once");
  ArcTable rows = *this;
  rows.ticks_ = table;
  if (!patch_) return rows;
  auto patch = std::make_shared<Patch>(*patch_);
  for (Arc& arc : patch->arcs) arc.ticks = table[arc.ticks];
  rows.patch_ = std::move(patch);
  return rows;
}

ArcTable ArcTable::extended(Vertex size) const {
  std::vector<uint32_t> starts(starts_.begin(), starts_.end());
  if (starts.size() == size_t(size) + 1) return *this;
  starts.resize(size + 1, starts_.end()[-1]);
  ArcTable rows = *this;
  rows.starts_ = std::move(starts);
  if (!patch_) return rows;
  auto patch = std::make_shared<Patch>(*patch_);
  patch->words.resize(size / 32 + 1);
  rows.patch_ = std::move(patch);
  return rows;
}

Graph Graph::with_edges(const Graph& roads, const std::vector<Vertex>& numbers,
                        const std::vector<Vertex>& avoid,
                        const std::vector<Vertex>& no_wait) const {
  require(numbers.empty() ? roads.size() <= size() : roads.size() == Vertex(numbers.size()),
          "every vertex needs a number");
  Graph graph = *this;
  if (!roads.wait) graph.wait = 0;
  if (numbers.empty()) {
    graph.out_ = roads.out_.extended(size()), graph.undirected = roads.undirected;
    graph.in_ = roads.undirected ? graph.out_ : roads.in_.extended(size());
    graph.shortest = roads.shortest, graph.longest = roads.longest;
    graph.unit = graph.longest == 1 && graph.wait == 1;
  } else {
    std::vector<Vertex> theirs(size(), kNone);
    for (Vertex v = 0; v < roads.size(); ++v) theirs[checked(numbers[v])] = v;
    std::vector<uint32_t> starts{0};
    std::vector<Arc> arcs;
    for (Vertex v : theirs) {
      for (Arc arc : v == kNone ? Arcs{} : roads.out(v))
        arcs.push_back({numbers[arc.to], arc.ticks});
      starts.push_back(uint32_t(arcs.size()));
    }
    graph.set_rows(std::move(starts), std::move(arcs));
  }
  graph.measure_stride();
  graph.is_grid = is_grid && graph.joins_only_neighbors();
  std::vector<char> restless(no_wait.empty() ? 0 : size());
  for (Vertex v : no_wait) restless[checked(v)] = true;
  graph.no_wait_ = std::move(restless);
  return graph.edited(avoid, {}, {});
}

Graph Graph::edited(const std::vector<Vertex>& avoid,
                    const std::vector<std::pair<Vertex, Vertex>>& closed,
                    const std::vector<std::tuple<Vertex, Vertex, Tick>>& added) const {
  Graph graph = *this;
  ArcTable::Changes outs, ins;
  const auto row = [](ArcTable::Changes& changes, const ArcTable& rows,
                      Vertex v) -> std::vector<Arc>& {
    return changes.try_emplace(v, rows[v].begin(), rows[v].end()).first->second;
  };
  const auto erase = [](std::vector<Arc>& arcs, Vertex v) {
    arcs.erase(std::remove_if(arcs.begin(), arcs.end(), [&](Arc arc) { return arc.to == v; }),
               arcs.end());
  };
  for (Vertex v : avoid) {
    for (Arc arc : in(checked(v))) erase(row(outs, out_, arc.to), v);
    ins[v] = {};
  }
  for (auto [from, to] : closed)
    erase(row(outs, out_, checked(from)), checked(to)), erase(row(ins, in_, to), from);
  for (auto [from, to, ticks] : added) {
    require(checked(from) != checked(to), "an edge must lead to another vertex");
    row(outs, out_, from).push_back({to, ticks}), row(ins, in_, to).push_back({from, ticks});
    graph.admit(ticks), graph.stretch(from, to), graph.is_grid = false;
  }
  graph.out_ = out_.patched(outs);
  graph.undirected = undirected || graph.is_symmetric();
  for (const ArcTable::Changes* changes : {&outs, &ins})
    for (const auto& change : *changes) graph.undirected &= graph.is_symmetric_at(change.first);
  graph.in_ = graph.undirected ? graph.out_ : in_.patched(std::move(ins));
  return graph;
}

Graph Graph::retimed(const std::vector<Tick>& table) const {
  std::vector<char> used(table.size());
  for (Vertex v = 0; v < size(); ++v)
    for (Arc arc : out(v)) {
      require(size_t(arc.ticks) < table.size(), "the table lacks a duration");
      used[arc.ticks] = true;
    }
  Graph graph = *this;
  graph.shortest = kLongestAction, graph.longest = 1, graph.unit = wait == 1;
  for (size_t ticks = 0; ticks < table.size(); ++ticks)
    if (used[ticks]) graph.admit(table[ticks]);
  graph.shortest = std::min(graph.shortest, graph.longest);
  graph.out_ = out_.retimed(table);
  graph.undirected = undirected || graph.is_symmetric();
  graph.in_ = graph.undirected ? graph.out_ : in_.retimed(table);
  return graph;
}

Graph Graph::extended(const std::vector<Extra>& extras, bool in_their_places) const {
  Graph graph = *this;
  graph.size_ += Vertex(extras.size());
  std::vector<Vertex> places;
  std::vector<Point> positions;
  for (Vertex v = 0; v < size(); ++v) {
    places.push_back(place(v));
    if (has_positions()) positions.push_back(position(v));
  }
  for (auto [from, to, share] : extras) {
    checked(from), checked(to);
    places.push_back(in_their_places ? place(from) : Vertex(places.size()));
    if (!has_positions()) continue;
    Point at = position(from);
    for (int axis = 0; axis < 3; ++axis) at[axis] += (position(to)[axis] - at[axis]) * share;
    positions.push_back(at);
  }
  graph.set_places(std::move(places));
  graph.positions_ = std::move(positions);
  graph.cells_ = {}, graph.numbers_ = {}, graph.width_ = graph.height_ = 0, graph.is_grid = false;
  return graph.with_edges(*this, {}, {}, {});
}

Graph Graph::reversed() const {
  Graph graph = *this;
  std::swap(graph.out_, graph.in_);
  return graph;
}

}  // namespace mapf
