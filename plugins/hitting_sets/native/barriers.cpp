#include "barriers.hpp"

#include <queue>

#include "trace.hpp"

namespace mapf::delays {
namespace {
constexpr Tick kMovesBetweenLevels = 3;
}

// Walks both agents' paths together, and keeps a lower bound on each one's time. Where two moves
// collide at those times, one of the two must be later. Waits are taken to collide with nothing, so
// whatever is really possible is found.
class Barriers::Sweep {
 public:
  Sweep(const Fleet& fleet, Pair<const Routes*> routes, Barriers& result)
      : fleet_(fleet), routes_(routes), most_(result.most), levels_(result.levels_) {
    const Tick length = std::min(routes[0]->shortest, routes[1]->shortest);
    const Tick spacing = std::max(kMovesBetweenLevels * fleet.graph().shortest, length / 256);
    last_ = (length + spacing - 1) / spacing;
    for (int side : {0, 1})
      for (const Site& site : routes[side]->sites) {
        const Tick beyond = routes[side]->shortest - site.left - length + last_ * spacing;
        crossed_[side].push_back(std::clamp(beyond / spacing, 0, last_));
      }
    levels_.resize(last_ + 1);
    keep_to_where_they_meet();
  }

  // Whether it got to the end. Levels that it did not get past are dropped.
  bool run(uint64_t effort) {
    const Pair<std::vector<int>> entries{exits(0), exits(1)};
    if (entries[0].size() * entries[1].size() > effort) return levels_.clear(), false;
    for (int a : entries[0])
      for (int b : entries[1])
        reach(
            {Walker{a, -1, routes_[0]->sites[a].earliest}, {b, -1, routes_[1]->sites[b].earliest}},
            first_);
    for (const uint64_t until = fleet_.budget.work() + effort;
         !open_.empty() && fleet_.budget.work() < until;) {
      const int node = open_.top().second;
      open_.pop();
      for (int i = nodes_[node].labels; i >= 0; i = labels_[i].next) expand(nodes_[node], i);
    }
    const bool is_complete = open_.empty();
    for (; !open_.empty(); open_.pop()) last_ = std::min(last_, nodes_[open_.top().second].crossed);
    levels_.resize(last_ + 1);
    levels_.erase(levels_.begin(), levels_.begin() + first_ + 1);
    return is_complete;
  }

 private:
  struct Walker {
    int site, move;  // where it arrives, and how; -1 if that no longer matters
    Tick arrival;
  };
  struct Node {
    Pair<int> sites;
    int mover, other_move, crossed, labels;
  };
  struct Label {
    Pair<Tick> arrivals;
    int next;
  };

  const UntimedAction& action(int side, int move) const { return routes_[side]->actions[move]; }
  Tick delay(int side, const Walker& walker) const {
    return walker.arrival + routes_[side]->sites[walker.site].left - routes_[side]->shortest;
  }

  // Lists the crossings, and leaves out the levels before and after those where the two come near.
  void keep_to_where_they_meet() {
    Pair<std::vector<Box>> boxes;
    for (int side : {0, 1}) {
      const Routes& routes = *routes_[side];
      boxes[side].resize(last_ + 1);
      routes.each_move(most_[side], [&](const Site& site, const Routes::Move& move) {
        const int from = crossed_[side][&site - routes.sites.data()], to = crossed_[side][move.to];
        const Tick on_time = routes.shortest - site.left - move.detour;
        for (int level = from + 1; level <= to; ++level)
          levels_[level].crossings[side].push_back({move.action, move.to, on_time, site});
        for (int level = from; level <= to; ++level)
          boxes[side][level].add(fleet_, action(side, move.action));
      });
      fleet_.budget.spend(routes.sites.size() / 2);
    }
    const auto are_apart = [&](int level) { return !boxes[0][level].overlaps(boxes[1][level]); };
    while (first_ < last_ && are_apart(first_)) ++first_;
    while (last_ > first_ && are_apart(last_ - 1)) --last_;
  }

  std::vector<int> exits(int side) const {
    std::vector<int> sites(crossed_[side][0] >= first_, 0);
    for (const Crossing& crossing : levels_[first_].crossings[side]) sites.push_back(crossing.exit);
    std::sort(sites.begin(), sites.end());
    sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
    return sites;
  }

  void expand(const Node node, int label) {
    const int side = node.mover, other = 1 - side;
    const Routes& routes = *routes_[side];
    const Site& site = routes.sites[node.sites[side]];
    const Pair<Tick> arrivals = labels_[label].arrivals;
    for (int i = site.first_move; i < site.end_move; ++i) {
      const Routes::Move& move = routes.moves[i];
      Pair<Walker> next;
      next[side] = {move.to, move.action, arrivals[side] + move.ticks};
      next[other] = {node.sites[other], node.other_move, arrivals[other]};
      if (delay(side, next[side]) > most_[side]) break;
      fleet_.budget.spend(1);
      const std::optional<Span> offsets = collision(next);
      if (!offsets) {
        reach(next, node.crossed);
        continue;
      }
      const Tick lead = (next[0].arrival - action(0, next[0].move).ticks) -
                        (next[1].arrival - action(1, next[1].move).ticks);
      const Pair<Tick> waits{offsets->second + 1 - lead, lead - offsets->first + 1};
      for (int later : {0, 1}) {
        Pair<Walker> apart = next;
        apart[later].arrival += waits[later];
        if (delay(later, apart[later]) <= most_[later]) reach(apart, node.crossed);
      }
    }
  }

  std::optional<Span> collision(const Pair<Walker>& walkers) const {
    if (walkers[0].move < 0 || walkers[1].move < 0) return std::nullopt;
    const UntimedAction &a = action(0, walkers[0].move), &b = action(1, walkers[1].move);
    const Action x{a.source, a.target, walkers[0].arrival - a.ticks, walkers[0].arrival};
    const Action y{b.source, b.target, walkers[1].arrival - b.ticks, walkers[1].arrival};
    if (fleet_.has_wide_holds)
      if (const auto held = held_together(a, b, x.start - y.start)) return held;
    if (x.start >= y.end || y.start >= x.end || fleet_.collision(a.agent, x, b.agent, y) < 0)
      return std::nullopt;
    fleet_.budget.spend(4);
    return colliding_offsets(fleet_, a, b);
  }

  // The offsets around `lead` at which the two moves, or their departures, hold one place.
  std::optional<Span> held_together(const UntimedAction& a, const UntimedAction& b,
                                    Tick lead) const {
    const auto departure = [](const UntimedAction& move) {
      return UntimedAction{move.agent, move.source, move.source, 0};
    };
    std::optional<Span> hull;
    for (const auto& range : {held_offsets(fleet_, a, b), held_offsets(fleet_, departure(a), b),
                              held_offsets(fleet_, a, departure(b))})
      if (range && range->first <= lead && lead <= range->second)
        hull = Span{std::min(hull.value_or(*range).first, range->first),
                    std::max(hull.value_or(*range).second, range->second)};
    return hull;
  }

  // Both had crossed `before` levels. Neither goes on past a level until the other has crossed it.
  void reach(const Pair<Walker>& walkers, int before) {
    const Pair<int> sites{walkers[0].site, walkers[1].site};
    const Pair<Tick> arrivals{walkers[0].arrival, walkers[1].arrival};
    const auto progress = [&](int side) {
      return std::pair(crossed_[side][sites[side]], arrivals[side]);
    };
    const int mover = progress(1) < progress(0);
    const Node node{sites, mover, walkers[1 - mover].move, progress(mover).first, -1};
    for (int level = before + 1; level <= std::min(node.crossed, last_); ++level)
      levels_[level].passages.push_back({sites, {delay(0, walkers[0]), delay(1, walkers[1])}});
    // A long move may cross many levels, and only the effort limits the memory.
    if (node.crossed > before + 2) fleet_.budget.spend((node.crossed - before) / 2);
    if (node.crossed >= last_) return;

    const uint64_t hash = mix(mix(pack(sites[0], sites[1])) + pack(mover, node.other_move));
    uint32_t& index = numbers_.find(hash, [&](uint32_t known) {
      const Node& old = nodes_[known];
      return old.sites == sites && old.mover == mover && old.other_move == node.other_move;
    });
    if (index == ShardedIndex::kEmpty) {
      index = uint32_t(nodes_.size()), nodes_.push_back(node);
      open_.emplace(routes_[0]->sites[sites[0]].left + routes_[1]->sites[sites[1]].left, index);
    }
    int* link = &nodes_[index].labels;
    while (*link >= 0) {
      Label& old = labels_[*link];
      if (old.arrivals[0] <= arrivals[0] && old.arrivals[1] <= arrivals[1]) return;
      if (arrivals[0] <= old.arrivals[0] && arrivals[1] <= old.arrivals[1])
        *link = old.next;
      else
        link = &old.next;
    }
    *link = int(labels_.size());
    labels_.push_back({arrivals, -1});
  }

  const Fleet& fleet_;
  const Pair<const Routes*> routes_;
  const Pair<Tick> most_;
  std::vector<Level>& levels_;
  int first_ = 0, last_;
  Pair<std::vector<int>> crossed_;  // by site: how many levels lie before it
  std::vector<Node> nodes_;
  std::vector<Label> labels_;
  ShardedIndex numbers_;
  // Every move lowers the distance that is left, so a node has all its labels when its turn comes.
  std::priority_queue<std::pair<Tick, int>> open_;
};

Tick Barriers::steady_delay(const Routes& routes, Tick most) {
  routes.each_move(most, [&](const Site& site, const Routes::Move& move) {
    if (move.detour >= move.ticks)
      most = std::min(most, site.earliest + site.left + move.detour - routes.shortest - 1);
  });
  return most;
}

Barriers::Barriers(const Fleet& fleet, Pair<const Routes*> routes, Pair<Tick> most, uint64_t effort)
    : most(most), budget_(fleet.budget), sites_{routes[0]->sites.size(), routes[1]->sites.size()} {
  is_complete = Sweep(fleet, routes, *this).run(effort);
  for (Level& level : levels_) {
    std::sort(level.passages.begin(), level.passages.end(), [](const Passage& a, const Passage& b) {
      return std::tie(a.exits, a.delays) < std::tie(b.exits, b.delays);
    });
    budget_.spend(level.passages.size() / 2);
    std::vector<Passage> least;
    for (const Passage& each : level.passages)
      if (least.empty() || least.back().exits != each.exits ||
          least.back().delays[1] > each.delays[1])
        least.push_back(each);
    level.passages = std::move(least);
    for (std::vector<Crossing>& crossings : level.crossings)
      std::sort(crossings.begin(), crossings.end(),
                [](const Crossing& a, const Crossing& b) { return a.action < b.action; });
  }
}

std::optional<Pair<Bans>> Barriers::split(Pair<const std::vector<Step>*> paths) const {
  std::optional<std::pair<const Level*, Passage>> latest;
  Pair<size_t> steps{1, 1};
  for (const Level& level : levels_) {
    // An agent that enters late begins beyond the first levels.
    if (level.crossings[0].empty() || level.crossings[1].empty()) continue;
    Passage taken;
    const auto crosses = [&](int side) {
      const std::vector<Crossing>& crossings = level.crossings[side];
      for (size_t& i = steps[side]; i < paths[side]->size(); i += 2) {
        const Step& step = (*paths[side])[i];
        const auto found = std::partition_point(
            crossings.begin(), crossings.end(),
            [&](const Crossing& crossing) { return crossing.action < step.action; });
        if (found == crossings.end() || found->action != step.action) continue;
        taken.exits[side] = found->exit, taken.delays[side] = step.begins - found->on_time;
        return taken.delays[side] <= most[side];
      }
      return false;
    };
    if (!crosses(0) || !crosses(1)) break;
    // The first agent's delay grows for as long as the two stay mutex.
    Tick limit = most[0];
    auto it = std::partition_point(level.passages.begin(), level.passages.end(),
                                   [&](const Passage& each) { return each.exits < taken.exits; });
    for (; it != level.passages.end() && it->exits == taken.exits; ++it)
      if (it->delays[1] <= taken.delays[1]) limit = std::min(limit, it->delays[0] - 1);
    if (taken.delays[0] <= limit) taken.delays[0] = limit, latest.emplace(&level, taken);
  }
  budget_.spend(1 + (steps[0] + steps[1]) / 16);
  if (!latest) return std::nullopt;
  return grow(*latest->first, latest->second);
}

// All of the second agent's crossings that are mutex with the first's one, and then all of the
// first agent's that are mutex with each of those.
Pair<Bans> Barriers::grow(const Level& level, const Passage& mutex) const {
  // By exit: up to this delay.
  Pair<std::vector<Tick>> banned{std::vector<Tick>(sites_[0], -1), {}};
  banned[0][mutex.exits[0]] = mutex.delays[0];
  Pair<Bans> sides;
  for (int side : {1, 0}) {
    std::vector<Tick>& own = banned[side];
    own.assign(sites_[side], most[side]);
    for (const auto& [exits, delays] : level.passages)
      if (delays[1 - side] <= banned[1 - side][exits[1 - side]])
        own[exits[side]] = std::min(own[exits[side]], delays[side] - 1);
    for (const auto& [action, exit, on_time, from] : level.crossings[side])
      if (on_time + own[exit] >= from.earliest)
        sides[side].add({action, from.earliest, on_time + own[exit]}, from);
  }
  budget_.spend((level.passages.size() + sites_[0] + sites_[1]) / 32);
  return sides;
}

size_t Barriers::bytes() const {
  size_t total = 0;
  for (const auto& [crossings, passages] : levels_)
    total += sizeof(Crossing) * (crossings[0].capacity() + crossings[1].capacity()) +
             sizeof(Passage) * passages.capacity();
  return total;
}

}  // namespace mapf::delays
