#include "sqlite/cpu_timer.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <time.h>
#endif

namespace origin {
namespace {

constexpr std::chrono::milliseconds kBetweenReadings{2};

double threadCpuMs() {
#ifdef _WIN32
  FILETIME created{}, exited{}, kernel{}, user{};
  GetThreadTimes(GetCurrentThread(), &created, &exited, &kernel, &user);
  // In units of 100 ns.
  const auto toMs = [](FILETIME time) { return (time.dwHighDateTime * 0x1p32 + time.dwLowDateTime) / 1e4; };
  return toMs(kernel) + toMs(user);
#else
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
#endif
}

}  // namespace

double CpuTimer::elapsedMs() {
  const WallClock::time_point now = WallClock::now();
  if (now < nextReading_) return elapsedMs_;
  if (nextReading_ != WallClock::time_point{}) {
    const double reading = threadCpuMs();
    if (startMs_ == kUnread) startMs_ = reading;
    elapsedMs_ = reading - startMs_;
  }
  nextReading_ = now + kBetweenReadings;
  return elapsedMs_;
}

}  // namespace origin
