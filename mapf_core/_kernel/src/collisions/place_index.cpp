#include "mapf/collisions/place_index.hpp"

namespace mapf {

PlaceIndex::PlaceIndex(const Fleet& fleet)
    : fleet_(fleet), holds_(fleet.places()), departures_(fleet.discs ? 0 : fleet.graph().size()) {}

void PlaceIndex::add(int agent, const Action& action) {
  fleet_.trip(agent).holds->each(action, [&](Place place, Tick since) {
    std::vector<Hold>& holds = holds_[place];
    const Tick margin = fleet_.margin(place);
    const Tick first = since - margin, last = std::min(action.end + margin, kForever);
    if (!holds.empty() && holds.back().agent == agent && holds.back().last + 1 >= first)
      holds.back() = {std::min(holds.back().first, first), last, agent};
    else
      holds.push_back({first, last, agent});
  });
  const Place from = fleet_.graph().place(action.source), to = fleet_.graph().place(action.target);
  if (!fleet_.discs && from != to)
    departures_[from].push_back({to, action.start, action.end, agent});
}

void PlaceIndex::add(int agent, const Path& path) {
  path.each_action([&](const Action& action) { add(agent, action); });
}

void PlaceIndex::remove(int agent, const Path& path) {
  const auto erase_own = [&](auto& entries) {
    const auto is_own = [&](const auto& entry) { return entry.agent == agent; };
    entries.erase(std::remove_if(entries.begin(), entries.end(), is_own), entries.end());
  };
  path.each_action([&](const Action& action) {
    fleet_.trip(agent).holds->each(action, [&](Place place, Tick) { erase_own(holds_[place]); });
    if (!fleet_.discs) erase_own(departures_[fleet_.graph().place(action.source)]);
  });
}

}  // namespace mapf
