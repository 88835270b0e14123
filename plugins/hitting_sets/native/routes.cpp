#include "routes.hpp"

#include <queue>

namespace mapf::delays {

namespace {

Leg leg_on_reaching(const Fleet::Agent& own, Vertex v, Leg leg) {
  return own.trip ? own.trip->leg_on_reaching(v, leg) : 0;
}

Tick release_of(const Fleet::Agent& own) { return own.trip ? own.trip->release.value_or(0) : 0; }

}  // namespace

Tick least_cost(Fleet& fleet, int agent) {
  const Fleet::Agent& own = fleet[fleet.checked(agent)];
  const Tick distance = fleet.guide(agent, false)(leg_on_reaching(own, own.start, 0), own.start);
  return distance == kForever ? kForever : checked_time(int64_t(release_of(own)) + distance);
}

Routes::Routes(Fleet& fleet, int agent)
    : agent(agent),
      shortest(least_cost(fleet, agent)),
      longest_move(fleet[agent].graph->longest),
      wait(fleet.graph().wait),
      enters(fleet.has_options && fleet.trip(agent).release),
      leaves(fleet.has_options && fleet.trip(agent).leaves),
      guide(fleet.guide(agent, false)),
      fleet_(fleet) {
  require(shortest != kForever, "an agent cannot reach its goal");
}

int Routes::number(Leg leg, Vertex source, Vertex target, Tick ticks) {
  uint32_t& index = numbers_.find(mix(mix(pack(source, target)) + leg), [&](uint32_t known) {
    return actions[known].source == source && actions[known].target == target &&
           legs_[known] == leg;
  });
  if (index == ShardedIndex::kEmpty) {
    index = uint32_t(actions.size()), actions.push_back({agent, source, target, ticks});
    legs_.push_back(leg), site_of_.push_back(kNone);
  }
  return int(index);
}

int Routes::first_site(Tick tick) const {
  const auto before = [&](const Site& site) { return site.earliest < tick; };
  return int(std::partition_point(sites.begin(), sites.end(), before) - sites.begin());
}

void Routes::widen(Tick delay) {
  if (delay <= width_) return;
  checked_time(int64_t(shortest) + delay);
  width_ = std::min(delay + delay / 2, greatest_delay());
  find_sites();
  find_moves();
  find_obstacles();
}

// Calls `visit(arc, stay, left)` for the arcs that keep to the band, with the site that they lead
// to.
template <class Visit>
void Routes::each_arc(const Site& site, Visit visit) {
  for (const Arc arc : fleet_[agent].graph->out(actions[site.stay].source)) {
    const Leg leg = leg_on_reaching(fleet_[agent], arc.to, legs_[site.stay]);
    const Tick left = guide(leg, arc.to);
    if (site.earliest + arc.ticks <= shortest + width_ - left)
      visit(arc, number(leg, arc.to, arc.to, 0), left);
  }
}

void Routes::find_sites() {
  using Entry = std::tuple<Tick, int, Tick, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> open;
  for (const Site& site : sites) site_of_[site.stay] = kNone;
  sites.clear();
  const Fleet::Agent& own = fleet_[agent];
  const int start = number(leg_on_reaching(own, own.start, 0), own.start, own.start, 0);
  for (open.emplace(release_of(own), start, shortest - release_of(own), -1); !open.empty();) {
    const auto [tick, stay, left, parent] = open.top();
    open.pop();
    fleet_.budget.spend(1);
    if (site_of_[stay] != kNone) continue;
    const int index = site_of_[stay] = int(sites.size());
    const bool can_wait = own.graph->can_wait(actions[stay].source);
    sites.push_back({tick, left, stay, 0, 0, parent, -1, can_wait});
    waits_freely &= can_wait && wait == 1;
    each_arc(sites.back(), [&](Arc arc, int next, Tick beyond) {
      if (site_of_[next] == kNone)
        open.emplace(sites[index].earliest + arc.ticks, next, beyond, index);
    });
  }
}

void Routes::find_moves() {
  moves.clear();
  for (size_t index = 0; index < sites.size(); ++index) {
    Site& site = sites[index];
    site.first_move = int(moves.size());
    each_arc(site, [&](Arc arc, int stay, Tick left) {
      const int action = number(legs_[site.stay], actions[site.stay].source, arc.to, arc.ticks);
      const int to = site_of_[stay];
      site_of_[action] = int(index);
      moves.push_back({action, to, arc.ticks, arc.ticks + left - site.left});
      if (sites[to].parent == int(index)) sites[to].move_in = action;
    });
    site.end_move = int(moves.size());
    std::sort(moves.begin() + site.first_move, moves.end(), [](const Move& a, const Move& b) {
      return std::tie(a.detour, a.to) < std::tie(b.detour, b.to);
    });
    fleet_.budget.spend(1 + site.end_move - site.first_move);
  }
}

void Routes::find_obstacles() {
  obstacles = {};
  for (int body = fleet_.size(); body < fleet_.bodies(); ++body) {
    const Path& path = *fleet_.obstacle(body);
    Tick arrival = path.time(0);
    for (size_t i = 0; i < path.size(); ++i) {
      const auto [source, target, start, end] = path.action(i);
      if (source == target && end != kForever) continue;
      const Tick left = source == target ? kForever : start;
      ban_collisions({body, source, source, 0}, std::exchange(arrival, end), left, width_,
                     obstacles);
      if (source != target)
        ban_collisions({body, source, target, end - start}, start, start, width_, obstacles);
    }
  }
}

// Calls `visit(action, ban)` for the actions that a path of at most that delay may be in during
// those ticks. `ban(first, last)` adds a ban on the action, unless it would forbid nothing.
template <class Visit>
void Routes::each_action_during(Span ticks, Tick delay, Bans& bans, Visit visit) const {
  const size_t before = bans.items.size();
  size_t looked_at = 0;
  const auto consider = [&](int index, const Site& site) {
    ++looked_at;
    visit(actions[index], [&](Tick first, Tick last) {
      if (last >= site.earliest && (first <= last || !actions[index].moves()))
        bans.add({index, first, last}, site);
    });
  };
  const auto [begins, until] = ticks;
  const Tick finish = shortest + std::min(delay, width_);
  for (const Site& site : sites) {
    if (site.earliest > until) break;
    const Tick latest = finish - site.left;
    if (latest < site.earliest) continue;
    if (latest >= begins || site.left == 0) consider(site.stay, site);
    for (int i = site.first_move; latest + longest_move >= begins && i < site.end_move; ++i) {
      const Tick departure = latest - moves[i].detour;
      if (departure < site.earliest) break;
      if (departure + moves[i].ticks >= begins) consider(moves[i].action, site);
    }
  }
  fleet_.budget.spend(1 + sites.size() / 64 + looked_at / 4 + 4 * (bans.items.size() - before));
}

void Routes::ban_collisions(const UntimedAction& other, Tick begins, Tick left, Tick delay,
                            Bans& bans) const {
  const Span ticks{shifted(begins, -fleet_.robust), shifted(left, other.ticks + fleet_.robust)};
  each_action_during(ticks, delay, bans, [&](const UntimedAction& own, auto ban) {
    const auto bodies = colliding_offsets(fleet_, own, other);
    if (bodies) ban(shifted(begins, bodies->first), shifted(left, bodies->second));
    if (!fleet_.has_wide_holds) return;
    if (const auto held = held_offsets(fleet_, own, other); held && held != bodies)
      ban(shifted(begins, held->first), shifted(left, held->second));
  });
}

void Routes::ban_holding(Place place, Span ticks, Tick delay, Bans& bans) const {
  each_action_during(ticks, delay, bans, [&](const UntimedAction& own, auto ban) {
    const UntimedAction stay{agent, own.target, own.target, 0};
    each_hold(fleet_, own, [&](Place held, Tick since) {
      if (held != place) return;
      // The ban on the stay serves for a move that holds the place only as it arrives.
      bool is_the_stays = false;
      if (own.moves() && since == own.ticks)
        each_hold(fleet_, stay, [&](Place each, Tick) { is_the_stays |= each == place; });
      if (!is_the_stays) ban(ticks.first - own.ticks, ticks.second - since);
    });
  });
}

}  // namespace mapf::delays
