#include "mapf/common/budget.hpp"

#include <cmath>
#include <cstdio>
#include <thread>

#if defined(__APPLE__)
#include <mach/mach.h>
#include <pthread.h>
#elif defined(__unix__)
#include <pthread.h>
#include <unistd.h>
#elif defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
// It needs the types of windows.h.
#include <psapi.h>
#endif

namespace mapf {
namespace {

constexpr uint64_t kWorkBetweenPolls = 2048;
constexpr double kSecondsBetweenHeartbeats = 0.02;
Process own_process;
#if defined(__unix__) || defined(__APPLE__)
// A forked process has none of its parent's threads, so it must not wait for them.
[[maybe_unused]] const int kForgetsOnFork =
    pthread_atfork(nullptr, nullptr, [] { process->disposals = 0; });
#endif

}  // namespace

Process* process = &own_process;

double resident_megabytes() {
#if defined(__APPLE__)
  mach_task_basic_info info;
  mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
  if (task_info(mach_task_self(), MACH_TASK_BASIC_INFO, task_info_t(&info), &count)) return 0;
  return info.resident_size / 1048576.0;
#elif defined(__linux__)
  long pages = 0;
  if (std::FILE* file = std::fopen("/proc/self/statm", "r")) {
    if (std::fscanf(file, "%*s %ld", &pages) != 1) pages = 0;
    std::fclose(file);
  }
  return pages * (sysconf(_SC_PAGESIZE) / 1048576.0);
#elif defined(_WIN32)
  PROCESS_MEMORY_COUNTERS counters;
  if (!K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters)) return 0;
  return counters.WorkingSetSize / 1048576.0;
#else
  throw std::invalid_argument("memory limits work on Linux, macOS and Windows only");
#endif
}

void dispose(std::shared_ptr<void> garbage) {
  ++process->disposals;
  try {
    std::thread([garbage = std::move(garbage)]() mutable {
      garbage.reset(), --process->disposals;
    }).detach();
  } catch (const std::exception&) {
    --process->disposals;
  }
}

Budget::Budget(double seconds, double megabytes, Callback<void> heartbeat)
    : seconds_(seconds), megabytes_(megabytes), heartbeat_(std::move(heartbeat)) {
  // An earlier run's memory must not count against this one.
  while (process->disposals && elapsed() < 2)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  began_ = std::chrono::steady_clock::now();
}

double Budget::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

void Budget::lift_limits() { seconds_ = megabytes_ = INFINITY; }

void Budget::poll() {
  next_poll_ = work_ + kWorkBetweenPolls;
  const double now = elapsed();
  if (now >= seconds_) throw LimitReached("time");
  if (now < next_heartbeat_) return;
  next_heartbeat_ = now + kSecondsBetweenHeartbeats;
  if (std::isfinite(megabytes_) && resident_megabytes() > megabytes_) throw LimitReached("memory");
  heartbeat_();
}

}  // namespace mapf
