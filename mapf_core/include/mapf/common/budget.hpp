// Counts work and stops a search that is out of time or memory.
#pragma once

#include <atomic>
#include <chrono>

#include "mapf/common/base.hpp"
#include "mapf/common/callback.hpp"

namespace mapf {

struct LimitReached : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Every native module holds a copy of the kernel's code, and all the copies share these counts.
struct Process {
  std::atomic<int> disposals{0};
  std::atomic<uint64_t> fleets{0};
};
extern Process* process;

double resident_megabytes();

// Frees memory on a thread, since gigabytes take longer than a limit's grace.
void dispose(std::shared_ptr<void> garbage);

class Budget {
 public:
  // `heartbeat` runs about fifty times a second and may throw, which is how Ctrl-C gets in.
  Budget(double seconds, double megabytes, Callback<void> heartbeat);

  void spend(uint64_t amount) {
    work_ += amount;
    if (work_ >= next_poll_) poll();
  }
  void poll();
  // What is left to do after a search must not be ended by that search's limits.
  void lift_limits();
  // Unlike time, work is the same on every run, so searches may steer by it.
  uint64_t work() const { return work_; }
  double elapsed() const;

 private:
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  double seconds_, megabytes_, next_heartbeat_ = 0;
  Callback<void> heartbeat_;
  uint64_t work_ = 0, next_poll_ = 0;
};

}  // namespace mapf
