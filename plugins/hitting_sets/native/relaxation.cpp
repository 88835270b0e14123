#include "relaxation.hpp"

#include <cmath>
#include <numeric>

namespace mapf::delays {
namespace {
constexpr double kTolerance = 1e-6;
// More than the rounding errors of a sum of prices, and less than a tick.
constexpr double kMargin = 0.01;
constexpr size_t kMostRows = 400;

// How much of each core the basis hits; too much if one agent has very many columns in it.
class Coverage {
 public:
  void measure(const std::vector<Relaxation::Column>& basis, size_t agents) {
    agents_.assign(agents, Columns{});
    for (const auto [agent, delay, value] : basis) {
      if (value < kTolerance) continue;
      Columns& own = agents_[agent];
      int slot = 0;
      while (slot < 3 && own.delays[slot]) ++slot;
      own.delays[slot] = std::max(own.delays[slot], delay), own.values[slot] += float(value);
    }
  }
  float of(int agent, Tick delay) const { return sum(hitting(agent, delay)); }
  float of(const Delays& core) const {
    FourFloats values{};
    for (auto [agent, delay] : core) values += hitting(agent, delay);
    return sum(values);
  }

 private:
  // Most of the time goes here, and vectors need no branches.
  struct Columns {
    FourInts delays;
    FourFloats values;
  };

  static float sum(FourFloats values) { return (values[0] + values[1]) + (values[2] + values[3]); }
  FourFloats hitting(int agent, Tick delay) const {
    return where_at_least(agents_[agent].values, agents_[agent].delays, delay);
  }

  std::vector<Columns> agents_;
};

}  // namespace

double Relaxation::total() const { return std::accumulate(prices_.begin(), prices_.end(), 0.0); }

void Relaxation::solve(const std::vector<const Delays*>& cores, const Ranges& ranges, double limit,
                       Budget& budget) {
  Coverage coverage;
  std::vector<const Delays*> missed;
  const auto most_missed = [&] {
    std::pair<double, const Delays*> worst{0, nullptr};
    size_t kept = 0;
    budget.spend(missed.size() / 12);
    for (const Delays* core : missed) {
      const double lack = 1 - coverage.of(*core);
      if (lack < 100 * kTolerance) continue;
      missed[kept++] = core;
      if (const double score = lack * lack / core->size(); score > worst.first)
        worst = {score, core};
    }
    missed.resize(kept);
    return worst.second;
  };
  // Degenerate pivots may go round in a circle.
  for (size_t left = 50 + 8 * ranges.least.size(); left-- && total() <= limit + 2 * kMargin;) {
    int leaving = worst_column(ranges);
    if (leaving < 0) {
      if (basis_.size() == kMostRows) return;
      coverage.measure(basis_, ranges.least.size());
      Delays floor;
      for (int agent = 0; agent < int(ranges.least.size()) && floor.empty(); ++agent)
        if (const Tick least = ranges.least[agent];
            least && coverage.of(agent, least) < 1 - 100 * kTolerance)
          floor.emplace_back(agent, least);
      const Delays* row = floor.empty() ? most_missed() : &floor;
      if (!row) missed = cores, row = most_missed();
      if (!row) return;
      leaving = int(basis_.size()), add_row(*row);
    }
    if (!pivot(leaving, ranges, budget)) return void(*this = {});
  }
}

// The column of the basis that is furthest out of its bounds, or -1.
int Relaxation::worst_column(const Ranges& ranges) const {
  std::pair<double, int> worst{kTolerance, -1};
  for (size_t i = 0; i < basis_.size(); ++i) {
    const auto [agent, delay, value] = basis_[i];
    const double excess = delay > ranges.most[agent] ? std::abs(value) : -value;
    if (excess > worst.first) worst = {excess, int(i)};
  }
  return worst.second;
}

// The row's surplus becomes the last column of the basis.
void Relaxation::add_row(const Delays& core) {
  const size_t size = basis_.size();
  if (size == stride_) {
    std::vector<double> wider((size + 8) * (size + 8));
    for (size_t i = 0; i < size; ++i) std::copy_n(inverse(i), size, &wider[i * (size + 8)]);
    inverse_ = std::move(wider), stride_ = size + 8;
  }
  double* added = inverse(size);
  double surplus = -1;
  std::fill_n(added, size, 0.0), added[size] = -1;
  for (size_t i = 0; i < size; ++i) {
    double* old = inverse(i);
    old[size] = 0;
    const auto is_hit = [&](auto each) {
      return each.first == basis_[i].agent && each.second <= basis_[i].delay;
    };
    if (std::none_of(core.begin(), core.end(), is_hit)) continue;
    surplus += basis_[i].value;
    for (size_t row = 0; row < size; ++row) added[row] += old[row];
  }
  basis_.push_back({-1, 0, surplus}), prices_.push_back(0);
  size_t old = entries_.size(), to = old + core.size();
  entries_.resize(to);
  for (auto each = core.rbegin(); each != core.rend(); ++each) {
    while (old && std::pair(entries_[old - 1].agent, entries_[old - 1].delay) > *each)
      entries_[--to] = entries_[--old];
    entries_[--to] = {each->first, each->second, int(size)};
  }
}

// Takes out a row whose surplus is that column of the basis.
void Relaxation::drop_row(int row, int column) {
  const int last = int(basis_.size()) - 1;
  if (column != last) std::copy_n(inverse(last), last + 1, inverse(column));
  for (int i = 0; i < last; ++i) inverse(i)[row] = inverse(i)[last];
  basis_[column] = basis_[last], basis_.pop_back();
  prices_[row] = prices_[last], prices_.pop_back();
  size_t kept = 0;
  for (const Entry& entry : entries_)
    if (entry.row != row)
      entries_[kept++] = {entry.agent, entry.delay, entry.row == last ? row : entry.row};
  entries_.resize(kept);
}

// What first stops the prices from moving in a direction. Of an agent's columns, only those at the
// delays of the rows can.
Relaxation::Entering Relaxation::ratio_test(const double* direction, double sign,
                                            const Ranges& ranges) const {
  Entering best;
  const auto consider = [&](int agent, Tick delay, int row, double room, double slope) {
    if (slope < kTolerance || room > (best.step + kTolerance) * slope) return;
    const double step = std::max(room, 0.0) / slope;
    if (step < best.step - kTolerance || slope > best.slope)
      best = {agent, delay, row, step, slope};
  };
  for (size_t row = 0; row < prices_.size(); ++row)
    consider(-1, 0, int(row), prices_[row], -sign * direction[row]);
  double paid = 0, slope = 0;
  for (size_t i = 0; i < entries_.size(); ++i) {
    const auto [agent, delay, row] = entries_[i];
    paid += prices_[row], slope += sign * direction[row];
    const bool is_last = i + 1 == entries_.size() || entries_[i + 1].agent != agent;
    if ((is_last || entries_[i + 1].delay != delay) && delay <= ranges.most[agent])
      consider(agent, delay, -1, delay - paid, slope);
    if (is_last) paid = slope = 0;
  }
  return best;
}

// False if nothing can enter, which only rounding errors can cause.
bool Relaxation::pivot(int leaving, const Ranges& ranges, Budget& budget) {
  const size_t size = basis_.size();
  double* direction = inverse(leaving);
  const double sign = basis_[leaving].value < 0 ? -1 : 1;
  const Entering entering = ratio_test(direction, sign, ranges);
  if (entering.slope == 0) return false;
  for (size_t row = 0; row < size; ++row)
    prices_[row] = std::max(0.0, prices_[row] + sign * entering.step * direction[row]);

  std::vector<int> hit;
  for (const Entry& entry : entries_)
    if (entry.agent == entering.agent && entry.delay <= entering.delay) hit.push_back(entry.row);
  const double scale = sign / entering.slope, value = basis_[leaving].value * scale;
  for (size_t row = 0; row < size; ++row) direction[row] *= scale;
  size_t changed = 0;
  for (size_t i = 0; i < size; ++i) {
    double* other = inverse(i);
    double factor = entering.row >= 0 ? -other[entering.row] : 0;
    for (int row : hit) factor += other[row];
    if (int(i) == leaving || std::abs(factor) < kTolerance * kTolerance) continue;
    ++changed, basis_[i].value -= factor * value;
    for (size_t row = 0; row < size; ++row) other[row] -= factor * direction[row];
  }
  basis_[leaving] = {entering.agent, entering.delay, value};
  if (entering.row >= 0) drop_row(entering.row, leaving);
  budget.spend(4 + entries_.size() / 16 + changed * size / 200);
  return true;
}

bool Relaxation::narrow(Ranges& ranges, int64_t total) const {
  // Calls `visit(delay, paid)` for an agent's least delay, and for each at which it is paid more.
  auto next = entries_.begin();
  const auto each_step = [&](int agent, auto visit) {
    Tick delay = ranges.least[agent];
    double paid = 0;
    for (; next != entries_.end() && next->agent == agent; ++next) {
      if (next->delay > ranges.most[agent]) continue;
      if (next->delay > delay) visit(std::exchange(delay, next->delay), paid);
      paid += prices_[next->row];
    }
    visit(delay, paid);
  };
  const int agents = int(ranges.least.size());
  std::vector<double> cheapest(agents, kForever);
  double spare = total + kMargin - this->total();
  for (int agent = 0; agent < agents; ++agent) {
    each_step(agent, [&](Tick delay, double paid) {
      cheapest[agent] = std::min(cheapest[agent], delay - paid);
    });
    spare -= cheapest[agent];
  }
  if (spare < 0) return false;
  next = entries_.begin();
  for (int agent = 0; agent < agents; ++agent) {
    Tick least = kForever;
    double most = 0;
    each_step(agent, [&](Tick delay, double paid) {
      if (delay - paid - cheapest[agent] > spare) return;
      least = std::min(least, delay),
      most = std::max<double>(delay, paid + cheapest[agent] + spare);
    });
    ranges.least[agent] = least;
    ranges.most[agent] = Tick(std::min<double>(ranges.most[agent], most));
  }
  return true;
}

}  // namespace mapf::delays
