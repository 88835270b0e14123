#include "route_search.hpp"

namespace mapf::traffic {

void RouteSearch::tune(const Tuning& tuning) {
  visits_.resize(size_t(roads_.size()) * tuning.window);
  standing_ = int(tuning.standing * kStep), most_behind_ = int(tuning.most_behind * kStep);
  for (int time = 0; time < tuning.window; ++time)
    emphasis_[time] = int(kFullStep * (1 - tuning.fading * time / tuning.window));
}

// Moves on to the next leg if the step meets a goal. A wait is an edge from a vertex to itself.
inline int RouteSearch::step_loss(const Robot& robot, int& leg, const Roads::Edge& edge, int here,
                                  int time) const {
  const DistanceTable* table = robot.tables[leg];
  if (!table) return edge.from != edge.to;
  if (!table->leads_from(edge.to)) return kMostLoss + 1;
  const int behind = edge.price + (*table)[edge.to] - (*table)[edge.from];
  if (edge.place == robot.report.goals[leg]) return ++leg, 0;
  return (std::clamp(behind, 0, most_behind_) + (edge.place == here) * standing_) *
         emphasis_[time] / kStep;
}

int RouteSearch::loss(const Robot& robot, const Route& route) const {
  int sum = 0, leg = 0;
  for (int time = 0; time < timetable_.window(); ++time) {
    const Vertex v = route[time];
    const Roads::Edge* edge = roads_.edge(v, route[time + 1]);
    sum += step_loss(robot, leg, edge ? *edge : roads_.wait(v), roads_.place(v), time);
  }
  return sum;
}

inline void RouteSearch::enqueue(const Node& node, int cost) {
  const uint64_t bit = uint64_t(1) << cost % 64;
  nodes_.push_back(node);
  nodes_.back().next_in_bucket = filled_[cost / 64] & bit ? buckets_[cost] : kNone;
  buckets_[cost] = int32_t(nodes_.size()) - 1, filled_[cost / 64] |= bit;
}

bool RouteSearch::find(const Robot& robot, const std::vector<Resistance>& others, Terms terms,
                       Dice& dice, Allowance& allowance, Found& found) {
  const int window = timetable_.window(), limit = std::min(terms.limit, kMostLoss);
  if (limit < 0) return false;
  if (++search_ == 0) std::fill(visits_.begin(), visits_.end(), Visit{}), search_ = 1;
  nodes_.clear(), std::fill_n(filled_.begin(), limit / 64 + 1, 0);
  enqueue({robot.report.at, kNone, kNone, {kNone, kNone}, 0, 0, 0}, 0);
  uint64_t coins = dice.roll();
  allowance.spend(4);

  for (int word = 0; word <= limit / 64;) {
    if (!filled_[word]) {
      ++word;
      continue;
    }
    const int cost = word * 64 + lowest_bit(filled_[word]), number = buckets_[cost];
    const Node node = nodes_[number];
    if ((buckets_[cost] = node.next_in_bucket) == kNone) filled_[word] &= filled_[word] - 1;
    const int time = node.time;
    if (time > 0 && visits_[size_t(node.v) * window + time - 1].cost < cost) continue;
    if (time == window) {
      found.loss = node.loss, found.pushed = node.pushed;
      for (int at = number; at != kNone; at = nodes_[at].parent)
        found.route[nodes_[at].time] = nodes_[at].v;
      return true;
    }
    allowance.spend(1);

    const int here = roads_.place(node.v), follower = timetable_.holders(here)[time + 1];
    const auto reach = [&](const Roads::Edge& edge) {
      int leg = node.leg;
      const int loss = step_loss(robot, leg, edge, here, time);
      int total = cost + loss;
      Visit& visit = visits_[size_t(edge.to) * window + time];
      const int most = visit.search == search_ ? visit.cost - 1 : limit;
      if (total > most) return;
      auto pushed = node.pushed;
      const auto passes = [&](int other) {
        if (other == kNone || other == pushed[0] || other == pushed[1]) return true;
        if (pushed[terms.pushes - 1] != kNone ||
            time < std::max(terms.shield, others[other].shield))
          return false;
        const float toll = others[other].weight * terms.toll;
        if (toll > float(most - total)) return false;
        pushed[pushed[0] != kNone] = other, total += int(toll);
        return true;
      };
      const int32_t* holders = timetable_.holders(edge.place);
      if (!passes(holders[time + 1]) || (holders[time] == follower && !passes(follower))) return;
      visit = {search_, uint16_t(total)};
      enqueue({edge.to, number, kNone, pushed, int16_t(node.loss + loss), int8_t(time + 1),
               int8_t(leg)},
              total);
    };
    reach(roads_.wait(node.v));
    // Equal routes are met in a different order each time.
    const auto out = roads_.out(node.v);
    const bool backwards = (coins = coins >> 1 | coins << 63) & 1;
    for (size_t i = 0; i < out.size(); ++i) reach(out.first[backwards ? out.size() - 1 - i : i]);
  }
  return false;
}

}  // namespace mapf::traffic
