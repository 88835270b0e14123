// Turns a collision into two sets of bans, one of which every valid plan obeys.
#pragma once

#include "overlaps.hpp"

namespace mapf::delays {

// Each of the two steps breaks its side. A side covers the agent's paths up to its delay in
// `delays`.
Pair<Bans> split(const Fleet& fleet, Pair<const Routes*> routes, const Overlap& overlap,
                 Pair<Tick> delays);

}  // namespace mapf::delays
