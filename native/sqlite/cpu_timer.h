#pragma once

#include <chrono>

namespace origin {

// Measures the calling thread's CPU time from when it is first asked. Reading that takes a system call, so it
// is read only after every few milliseconds of real time, and short work never pays for it.
class CpuTimer {
 public:
  double elapsedMs();

 private:
  using WallClock = std::chrono::steady_clock;
  static constexpr double kUnread = -1;

  WallClock::time_point nextReading_ = {};
  double startMs_ = kUnread;
  double elapsedMs_ = 0;
};

}  // namespace origin
