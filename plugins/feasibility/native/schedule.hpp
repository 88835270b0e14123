// Turns moves that were made one at a time into a plan in which agents move at once.
#pragma once

#include "itinerary.hpp"

namespace mapf {

// Each agent's states, with waits merged. Repeated configurations and needless excursions are
// dropped, and each move is then made as early as the order of the visits to its vertex allows.
// `arrivals` has the ascending marks of the board at which an agent reached a waypoint.
// Throws Stuck if a rotation cannot be made along the edges, or if the plan would be too long.
std::vector<States> schedule(Board& board, const std::vector<Itinerary::Errands>& agents,
                             const std::vector<size_t>& arrivals);

}  // namespace mapf
