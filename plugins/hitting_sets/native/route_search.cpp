#include "route_search.hpp"

namespace mapf::delays {
namespace {
// Effort is in looks at a ban.
constexpr uint64_t kEffortOfWork = 64, kEffortOfALabel = 40, kMostUnpaid = 1 << 16;
}  // namespace

inline void RouteSearch::count(uint64_t effort) {
  if ((unpaid_ += effort) > kMostUnpaid) budget_.spend(std::exchange(unpaid_, 0) / kEffortOfWork);
}

inline const RouteSearch::Link& RouteSearch::look_at(int link) { return count(1), links_[link]; }

void RouteSearch::load(const std::vector<const Bans*>& bans) {
  for (int action : banned_) heads_[action] = -1;
  banned_.clear(), links_.clear(), labels_.clear(), open_.clear();
  if (routes_->wait > 1) phases_.clear();
  heads_.resize(std::max(heads_.size(), routes_->actions.size()), -1);
  reached_.resize(std::max(reached_.size(), routes_->sites.size()));
  hindered_.assign(bans.size(), false);
  for (size_t owner = 0; owner < bans.size(); ++owner)
    for (const Ban& ban : bans[owner]->items) {
      links_.push_back({ban.first, ban.last, heads_[ban.action], int(owner)});
      heads_[ban.action] = int(banned_.size());
      banned_.push_back(ban.action);
    }
}

Tick RouteSearch::run(Routes& routes, const std::vector<const Bans*>& bans, Tick most) {
  routes.widen(most);
  routes_ = &routes, finish_ = routes.shortest + most, found_ = -1, ++run_;
  load(bans);
  // Before the first ban and after the last, shortest paths will do, so only the rest is searched.
  Tick earliest = routes.shortest, left = kForever;
  for (const Bans* each : bans)
    earliest = std::min(earliest, each->earliest), left = std::min(left, each->left);
  start(routes.waits_freely ? earliest : routes.sites[0].earliest);

  Tick delay = most + 1;
  while (!open_.empty() && found_ < 0) {
    std::pop_heap(open_.begin(), open_.end(), std::greater<>());
    const int index = open_.back().second;
    open_.pop_back();
    const Label& label = labels_[index];
    const Site& site = routes.sites[label.site];
    // An earlier arrival has tried the departures up to the end of its own safe interval.
    Tick& tried = reached(label).expanded_until;
    if (site.left < left || (site.left == 0 && (routes.leaves || label.may_rest)))
      found_ = index, delay = label.arrival + site.left - routes.shortest;
    else if (const Tick from = std::max(label.arrival, tried + 1); label.until > tried)
      tried = label.until, expand(index, from);
  }
  budget_.spend(2 + std::exchange(unpaid_, 0) / kEffortOfWork + links_.size() / 32);
  return delay;
}

// Opens the sites that shortest paths reach just before that tick.
void RouteSearch::start(Tick earliest) {
  first_site_ = routes_->first_site(earliest - routes_->longest_move);
  for (int i = first_site_, end = routes_->first_site(earliest + 1); i < end; ++i) {
    const Site& site = routes_->sites[i];
    const Tick latest = finish_ - site.left;
    if (i > 0 || !routes_->enters) {
      if (site.earliest <= latest) reach({i, -1, -1, site.earliest, site.earliest});
      continue;
    }
    // It may enter at any tick, so in any phase of the waits.
    for (Tick first = site.earliest; first <= latest && first < site.earliest + routes_->wait;
         ++first)
      for (Tick tick = first; tick <= latest; budget_.spend(1))
        tick = reach({i, -1, -1, tick, latest});
  }
}

void RouteSearch::expand(int index, Tick from) {
  const Label label = labels_[index];
  const Site& site = routes_->sites[label.site];
  from = after_waits(label.arrival, from);
  for (int i = site.first_move; i < site.end_move; ++i) {
    const Routes::Move& move = routes_->moves[i];
    const Tick latest = std::min(label.until, finish_ - site.left - move.detour);
    if (from > latest) break;
    if (move.to < first_site_) continue;
    const bool can_wait = routes_->waits_freely || routes_->sites[move.to].can_wait;
    for (Tick tick = from;
         tick <= latest && (tick = next_departure(move.action, tick)) <= latest;) {
      const Tick last = can_wait ? tick : last_departure(move.action, tick, latest);
      tick =
          reach({move.to, index, move.action, tick + move.ticks, last + move.ticks}) - move.ticks;
    }
  }
}

Tick RouteSearch::next_departure(int move, Tick tick) {
  for (int i = heads_[move]; i >= 0;) {
    const Link& link = look_at(i);
    const bool is_banned = link.first <= tick && tick <= link.last;
    if (is_banned) hindered_[link.owner] = true, tick = after_waits(tick, link.last + 1);
    i = is_banned ? heads_[move] : link.next;
  }
  return tick;
}

// The end of the allowed departures that begin at `tick`.
Tick RouteSearch::last_departure(int move, Tick tick, Tick latest) {
  for (int i = heads_[move]; i >= 0; i = links_[i].next)
    if (const Link& link = look_at(i); tick < link.first && link.first <= latest)
      hindered_[link.owner] = true, latest = link.first - 1;
  return latest;
}

// The ban that makes an agent leave soonest, and of those the one that lasts longest; or null.
const RouteSearch::Link* RouteSearch::end_of_stay(const Site& site, Tick arrival) {
  const auto rank = [&](const Link& link) {
    return std::pair(std::max(link.first, arrival), -link.last);
  };
  const Tick latest = site.left == 0 ? kForever : finish_ - site.left;
  const Link* found = nullptr;
  for (int i = heads_[site.stay]; i >= 0; i = links_[i].next) {
    const Link& link = look_at(i);
    if (link.last >= arrival && link.first <= latest && (!found || rank(link) < rank(*found)))
      found = &link;
  }
  return found;
}

RouteSearch::Reached& RouteSearch::reached(const Label& label) {
  const Tick wait = routes_->wait;
  return wait == 1 ? reached_[label.site] : phases_[pack(label.site, label.arrival % wait)];
}

// Opens a label, whose `until` is the last arrival by the same way. Returns the next arrival that
// may be allowed to be there later.
Tick RouteSearch::reach(Label label) {
  const Site& site = routes_->sites[label.site];
  const Link* ban = end_of_stay(site, label.arrival);
  if (ban) hindered_[ban->owner] = true;
  const Tick last = site.can_wait ? kForever : label.until;
  label.until = ban ? std::min(last, ban->first - 1) : last, label.may_rest = !ban;
  Reached& old = reached(label);
  if (old.run != run_) old = {run_, -1, kForever, -1};
  const bool is_new =
      label.until > old.expanded_until && (label.arrival < old.arrival || label.until > old.until);
  if (label.until >= label.arrival && (is_new || (!site.can_wait && !site.left && !ban))) {
    old.arrival = label.arrival, old.until = label.until;
    open_.emplace_back(pack(label.arrival + site.left, site.left), int(labels_.size()));
    std::push_heap(open_.begin(), open_.end(), std::greater<>());
    labels_.push_back(label), count(kEffortOfALabel);
  }
  return after_waits(label.arrival, (ban ? std::min(last, ban->last) : last) + 1);
}

std::vector<Step> RouteSearch::steps() const {
  const std::vector<Site>& sites = routes_->sites;
  std::vector<Step> steps;
  // Where it cannot wait, it arrives as it must leave.
  const auto step_back = [&](const Site& site, Tick arrival, int move) {
    const Tick departure = steps.back().begins - routes_->actions[move].ticks;
    steps.push_back({move, departure, departure});
    steps.push_back({site.stay, site.can_wait ? arrival : departure, departure});
  };
  const Label* label = &labels_[found_];
  steps.push_back({sites[label->site].stay, label->arrival, kForever});
  for (; label->parent >= 0; label = &labels_[label->parent]) {
    const Label& parent = labels_[label->parent];
    step_back(sites[parent.site], parent.arrival, label->move);
  }
  for (int i = label->site; sites[i].parent >= 0; i = sites[i].parent) {
    const Site& parent = sites[sites[i].parent];
    step_back(parent, parent.earliest, sites[i].move_in);
  }
  std::reverse(steps.begin(), steps.end());
  for (int i = labels_[found_].site; sites[i].left > 0;) {
    const Routes::Move& move = routes_->moves[sites[i].first_move];
    const Tick tick = steps.back().left = steps.back().begins;
    steps.push_back({move.action, tick, tick});
    steps.push_back({sites[i = move.to].stay, tick + move.ticks, kForever});
  }
  if (routes_->leaves) steps.back().left = steps.back().begins;
  return steps;
}

}  // namespace mapf::delays
