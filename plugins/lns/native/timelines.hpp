// What happens in each of many places, as ranges of ticks that may overlap.
#pragma once

#include <array>

#include "mapf/common/base.hpp"

namespace mapf::lns {

// Twice a body's number, plus one for every other route that it has had.
using Ticket = int32_t;

template <class Detail>
class Timelines {
 public:
  struct Entry {
    Tick first, last;
    Ticket ticket;
    Detail detail;
    Tick soonest = 0;  // the least `first` from this entry on
  };

  // Most ranges last about `step` ticks.
  Timelines(size_t places, Tick step) : lines_(places), summaries_(places) {
    while (int64_t(3) << shift_ <= int64_t(2) * step) ++shift_;
  }

  void insert(size_t place, const Entry& entry) {
    Line& line = lines_[place];
    line.push_back(entry);
    size_t i = line.size() - 1;
    for (; i && line[i - 1].last > entry.last; --i) line[i] = line[i - 1];
    line[i] = entry;
    line[i].soonest = std::min(entry.first, soonest(line, i + 1));
    while (i-- && line[i].soonest > entry.first) line[i].soonest = entry.first;
    mark(summaries_[place], entry);
  }

  void erase(size_t place, const Entry& entry) {
    Line& line = lines_[place];
    size_t i = index_from(line, entry.last);
    while (line[i].ticket != entry.ticket || line[i].first != entry.first) ++i;
    line.erase(line.begin() + i);
    while (i-- && line[i].soonest == entry.first)
      line[i].soonest = std::min(line[i].first, soonest(line, i + 1));
    Summary summary{};
    for (const Entry& other : line) mark(summary, other);
    summaries_[place] = summary;
  }

  // Visits the entries that overlap the range from `first` to `last + beyond`. The visitor may
  // lower `last` as it goes.
  template <class Visit>
  void each(size_t place, Tick first, const Tick& last, Tick beyond, Visit visit) const {
    const Summary asked = periods(first, last + beyond), &busy = summaries_[place];
    if (!((asked[0] & busy[0]) | (asked[1] & busy[1]))) return;
    const Line& line = lines_[place];
    const Entry *entry = line.data() + index_from(line, first), *end = line.data() + line.size();
    for (; entry != end && entry->soonest - beyond <= last; ++entry)
      if (entry->first - beyond <= last) visit(*entry);
  }

  void prefetch(size_t place) const {
    const Line& line = lines_[place];
    for (size_t i = 0; i < std::min<size_t>(line.size(), 24); i += 2) mapf::prefetch(&line[i]);
  }

 private:
  using Line = std::vector<Entry>;  // by their last ticks
  // A bit for each period of about a step, modulo 128, in which anything happens. The summaries
  // fit in the processor's cache, which the lines do not, and answer most questions.
  using Summary = std::array<uint64_t, 2>;

  Summary periods(Tick first, Tick last) const {
    const uint32_t from = first >> shift_, more = (last >> shift_) - from;
    if (more > 63) return {~uint64_t(0), ~uint64_t(0)};
    const uint64_t run = (uint64_t(2) << more) - 1;
    const uint64_t low = run << (from & 63), high = run >> 1 >> (~from & 63);
    return from & 64 ? Summary{high, low} : Summary{low, high};
  }
  void mark(Summary& summary, const Entry& entry) const {
    const Summary own = periods(entry.first, entry.last);
    summary[0] |= own[0], summary[1] |= own[1];
  }
  static Tick soonest(const Line& line, size_t i) {
    return i < line.size() ? line[i].soonest : kForever;
  }
  // Counting makes reads that do not wait for each other, unlike those of a binary search.
  static size_t index_from(const Line& line, Tick tick) {
    const Entry* base = line.data();
    size_t count = line.size(), before = 0;
    for (; count > kShortLine; count -= count / 2)
      base += (base[count / 2 - 1].last < tick) * (count / 2);
    for (size_t i = 0; i < count; ++i) before += base[i].last < tick;
    return base - line.data() + before;
  }
  static constexpr size_t kShortLine = 24;

  std::vector<Line> lines_;
  std::vector<Summary> summaries_;
  int shift_ = 0;
};

}  // namespace mapf::lns
