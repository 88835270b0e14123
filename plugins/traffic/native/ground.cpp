#include "ground.hpp"

#include <queue>

namespace mapf::traffic {

Ground::Ground(std::vector<int32_t> places, std::vector<Held> stays, std::vector<Move> moves)
    : places_(std::move(places)),
      stays_(std::move(stays)),
      moves_(std::move(moves)),
      out_(places_.size()),
      in_(places_.size()),
      open_(moves_.size(), true) {
  require(stays_.size() == places_.size(), "each vertex needs what a stay on it holds");
  const auto count = [&](const Held& holds) {
    for (int32_t held : holds) {
      require(held >= 0, "what is held has no negative number");
      held_count_ = std::max(held_count_, size_t(held) + 1);
    }
  };
  std::for_each(stays_.begin(), stays_.end(), count);
  Time total = 0;
  for (int number = 0; number < int(moves_.size()); ++number) {
    const Move& move = moves_[number];
    require(move.length > 0, "a move takes time");
    out_.at(move.from).push_back(number), in_.at(move.to).push_back(number);
    count(move.holds), total += move.length;
  }
  for (Move& move : moves_) move.length *= Time(moves_.size()) / total;
  add_kind({});
}

std::vector<char> Ground::mask(const std::vector<Lane>& lanes) const {
  std::vector<char> marks(moves_.size());
  for (auto [from, to] : lanes)
    for (int number : out_.at(from)) marks[number] |= moves_[number].to == to;
  return marks;
}

int Ground::add_kind(const std::vector<Lane>& barred) {
  barred_.push_back(mask(barred));
  return int(barred_.size()) - 1;
}

Ground::Distances Ground::distances(int kind, int place, Allowance& allowance) {
  constexpr size_t kMostEntries = 1 << 24;
  if (const auto known = tables_.find({kind, place}); known != tables_.end()) return known->second;
  // Robots keep the tables that they use.
  if (tables_.size() * places_.size() > kMostEntries) tables_.clear();
  std::vector<float> table(places_.size(), float(kNever));
  using Entry = std::pair<float, Vertex>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (Vertex v = 0; v < size(); ++v)
    if (places_[v] == place) queue.emplace(table[v] = 0, v);
  while (!queue.empty()) {
    const auto [distance, v] = queue.top();
    queue.pop();
    if (distance > table[v]) continue;
    for (int number : in_[v]) {
      const Move& move = moves_[number];
      if (const float way = distance + float(move.length);
          way < table[move.from] && allows(kind, number))
        queue.emplace(table[move.from] = way, move.from);
    }
  }
  allowance.spend(places_.size());
  return tables_[{kind, place}] = std::make_shared<const std::vector<float>>(std::move(table));
}

}  // namespace mapf::traffic
