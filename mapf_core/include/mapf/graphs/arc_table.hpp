// A graph's arcs by vertex, in storage that the graphs of many agents share.
#pragma once

#include <bitset>
#include <iterator>
#include <map>

#include "mapf/common/base.hpp"

namespace mapf {

struct Arc {
  Vertex to;
  Tick ticks;
};

template <class Item>
struct Slice {
  const Item *first, *last;
  const Item* begin() const { return first; }
  const Item* end() const { return last; }
  size_t size() const { return last - first; }
};

// One vertex's arcs. They are read by value, since graphs that differ only in speed store theirs
// once, each with a table from the stored ticks to its own.
class Arcs {
 public:
  struct Iterator {
    using iterator_category = std::forward_iterator_tag;
    using value_type = Arc;
    using difference_type = std::ptrdiff_t;
    using pointer = const Arc*;
    using reference = Arc;
    Arc operator*() const { return {at->to, ticks ? ticks[at->ticks] : at->ticks}; }
    Iterator& operator++() { return ++at, *this; }
    Iterator operator++(int) { return {at++, ticks}; }
    bool operator==(const Iterator& other) const { return at == other.at; }
    bool operator!=(const Iterator& other) const { return at != other.at; }
    const Arc* at;
    const Tick* ticks;
  };
  Iterator begin() const { return {stored.first, ticks}; }
  Iterator end() const { return {stored.last, ticks}; }
  size_t size() const { return stored.size(); }
  Arc operator[](size_t i) const { return *Iterator{stored.first + i, ticks}; }

  Slice<Arc> stored{};  // with the right ticks only if the graph was never retimed
  const Tick* ticks = nullptr;
};

// An immutable array. Its copies share the items.
template <class Item>
class SharedArray {
 public:
  SharedArray() = default;
  SharedArray(std::vector<Item> items) {
    if (items.empty()) return;
    owner_ = std::make_shared<const std::vector<Item>>(std::move(items));
    data_ = owner_->data();
  }
  bool empty() const { return !data_; }
  const Item& operator[](size_t i) const { return data_[i]; }
  const Item* begin() const { return data_; }
  const Item* end() const { return data_ ? data_ + owner_->size() : data_; }

 private:
  const Item* data_ = nullptr;
  std::shared_ptr<const std::vector<Item>> owner_;
};

class ArcTable {
 public:
  using Changes = std::map<Vertex, std::vector<Arc>>;

  ArcTable() = default;
  // `starts` has each row's first arc, and then their number.
  ArcTable(std::vector<uint32_t> starts, std::vector<Arc> arcs)
      : starts_(std::move(starts)), arcs_(std::move(arcs)) {}
  // The same rows but for these, which alone take new memory.
  ArcTable patched(Changes changes) const;
  // The same arcs with `table[ticks]` in place of their ticks.
  ArcTable retimed(const std::vector<Tick>& table) const;
  // The same rows, and empty ones up to that size.
  ArcTable extended(Vertex size) const;

  Arcs operator[](Vertex v) const {
    if (patch_ && patch_->has(v)) return patch_->row(v);
    return {{arcs_.begin() + starts_[v], arcs_.begin() + starts_[v + 1]}, ticks_.begin()};
  }

 private:
  struct Patch {
    struct Word {
      uint32_t bits, before;  // which of 32 rows are replaced, and how many earlier ones are
    };
    bool has(Vertex v) const { return words[v >> 5].bits >> (v & 31) & 1; }
    Arcs row(Vertex v) const {
      const auto [bits, before] = words[v >> 5];
      const size_t i = before + std::bitset<32>(bits & ((1u << (v & 31)) - 1)).count();
      return {{arcs.data() + starts[i], arcs.data() + starts[i + 1]}};
    }
    std::vector<Word> words;
    std::vector<uint32_t> starts{0};
    std::vector<Arc> arcs;
  };

  SharedArray<uint32_t> starts_;
  SharedArray<Arc> arcs_;
  SharedArray<Tick> ticks_;
  std::shared_ptr<const Patch> patch_;
};

}  // namespace mapf
