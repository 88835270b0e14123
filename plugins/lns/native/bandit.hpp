// Draws neighbourhoods and their sizes by what they have lately gained for their work, as in
// adaptive large neighbourhood search (Li et al., 2021; Phan et al., 2024).
#pragma once

#include "neighborhoods.hpp"

namespace mapf::lns {

class Bandit {
 public:
  struct Arm {
    int neighborhood;  // its position in the list given
    Kind kind;
    int size;
    // Whether all its late members are replanned, or just the first and those whom it hits.
    bool is_thorough;
    bool is_sparse;
    // Sums that fade. The first values make every arm look good until it has been tried.
    double gain = 100, work = 100, draws = 1;
  };

  Bandit(const std::vector<Kind>& kinds, bool with_foreign, bool is_rich, bool is_quick,
         uint64_t seed)
      : random_(seed) {
    for (int i = 0; i < int(kinds.size()); ++i) {
      if (kinds[i] == kForeign && !with_foreign) continue;
      for (int size : {2, 4, 8, 16}) {
        if (!is_quick) arms.push_back({i, kinds[i], size, false, false});
        arms.push_back({i, kinds[i], size, true, false});
        if (is_rich) arms.push_back({i, kinds[i], size, false, true});
      }
    }
  }

  // The weights share out work, and not draws, of which some cost a hundred times more than others.
  int draw() {
    const bool explores = random_.fraction() <= kChanceOfAnyArm;
    sums_.clear();
    double sum = 0;
    for (const Arm& arm : arms) {
      const double rate = explores ? 1 : (arm.gain + 1) / arm.work;
      sums_.push_back(sum += rate * rate * arm.draws / arm.work);
    }
    const double drawn = random_.fraction() * sum;
    return int(std::lower_bound(sums_.begin(), sums_.end() - 1, drawn) - sums_.begin());
  }

  // The gain is in steps.
  void reward(int index, double gain, uint64_t work) {
    Arm& arm = arms[index];
    arm.gain = arm.gain * kFading + gain;
    arm.work = arm.work * kFading + double(work);
    arm.draws = arm.draws * kFading + 1;
  }

  std::vector<Arm> arms;

 private:
  static constexpr double kFading = 0.995, kChanceOfAnyArm = 0.1;

  Random random_;
  std::vector<double> sums_;
};

}  // namespace mapf::lns
