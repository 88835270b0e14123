#include "schedule.hpp"

namespace mapf {
namespace {

// A path holds a vertex for every tick, so its waits take memory too.
constexpr size_t kMostVisits = 5'000'000;
constexpr int64_t kMostTicks = 50'000'000;

// Plays a board's moves again, but only along the edges.
class Replay {
 public:
  Replay(Board& board, const std::vector<Itinerary::Errands>& agents)
      : itinerary(agents, board.graph.size(), board.budget),
        board_(board),
        occupant_(board.graph.size(), kAbsent) {
    for (size_t agent = 0; agent < agents.size(); ++agent)
      occupant_[agents[agent].start] = int(agent);
  }

  void play(Board::Move move) {
    if (move.turns)
      rotate(board_.cycle(move), move.turns);
    else if (board_.leads(move.from, move.to))
      step(move.from, move.to);
    else
      step_against_edge(move.from, move.to);
    if (itinerary.size() > kMostVisits) throw Stuck(kTooLong);
  }

  Itinerary itinerary;

 private:
  void step(Vertex from, Vertex to) {
    if (occupant_[from] == kAbsent) return;
    itinerary.move(occupant_[from], from, to), itinerary.end_step();
    std::swap(occupant_[from], occupant_[to]);
  }

  // On a cycle through the edge all the others advance by one, and then all go nearly a lap.
  void step_against_edge(Vertex from, Vertex to) {
    const Route cycle = board_.cycle_through(to, from);
    for (size_t i = cycle.size() - 1; i > 1; --i) step(cycle[i], cycle[(i + 1) % cycle.size()]);
    rotate(cycle, -1);
  }

  void rotate(Route cycle, int64_t turns) {
    const int64_t size = int64_t(cycle.size());
    if (turns < 0) std::reverse(cycle.begin(), cycle.end()), turns = -turns;
    if (!board_.can_turn(cycle)) std::reverse(cycle.begin(), cycle.end()), turns = size - turns;
    if (!board_.can_turn(cycle)) throw Stuck("a full cycle has one-way edges in both directions");
    while (turns-- > 0 && itinerary.size() <= kMostVisits) {
      int32_t arriving = occupant_[cycle.back()];
      Vertex from = cycle.back();
      for (Vertex to : cycle) {
        if (arriving != kAbsent) itinerary.move(arriving, from, to);
        std::swap(arriving, occupant_[from = to]);
      }
      itinerary.end_step();
      board_.budget.spend(size / 16);
    }
  }

  Board& board_;
  std::vector<int32_t> occupant_;
};

// One exchange ends by retracing much of the way on which the next sets out.
std::vector<Board::Move> without_reversals(const Board& board, size_t first, size_t end) {
  std::vector<Board::Move> kept;
  for (; first < end; ++first) {
    const Board::Move move = board.moves()[first];
    board.budget.spend(kept.size() % 8 == 0);
    Board::Move* last = kept.empty() ? nullptr : &kept.back();
    if (last && last->turns && move.turns && last->from == move.from) {
      last->turns = fewest_turns(board.cycle(move), last->turns + move.turns);
      if (!last->turns) kept.pop_back();
    } else if (last && !last->turns && !move.turns && last->from == move.to &&
               last->to == move.from) {
      kept.pop_back();
    } else {
      kept.push_back(move);
    }
  }
  return kept;
}

}  // namespace

std::vector<States> schedule(Board& board, const std::vector<Itinerary::Errands>& agents,
                             const std::vector<size_t>& arrivals) {
  Replay replay(board, agents);
  size_t played = 0;
  const auto play_until = [&](size_t mark) {
    for (Board::Move move : without_reversals(board, played, mark)) replay.play(move);
    played = mark;
  };
  for (size_t mark : arrivals) play_until(mark);
  play_until(board.mark());
  std::vector<States> plan = replay.itinerary.make_parallel();
  int64_t ticks = 0;
  for (const States& states : plan) ticks += states.back().second;
  if (ticks > kMostTicks) throw Stuck(kTooLong);
  return plan;
}

}  // namespace mapf
