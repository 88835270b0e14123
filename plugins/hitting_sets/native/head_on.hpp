// One split for two agents that meet head-on in a corridor (Li et al., 2021), points or discs.
#pragma once

#include "overlaps.hpp"

namespace mapf::delays {

// Bans on crossing the corridor's middle edge, which the two paths break. They hold unless an agent
// has the delay to turn back, and there are none if its delay in `most` would allow that.
std::optional<Pair<Bans>> split_in_a_corridor(const Fleet& fleet, const Pair<Walk>& walks,
                                              const Overlap& overlap, Pair<Tick> most);

}  // namespace mapf::delays
