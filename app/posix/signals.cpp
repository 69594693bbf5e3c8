#include "signals.hpp"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace crewline::app {
namespace {

/// In milliseconds; 0 before any. A signal handler can reach nothing but a global.
std::atomic<std::int64_t> firstRequest = 0;

void requestStop(int signal) {
  // Supervisors such as timeout(1) send one request twice: to the process and to its group.
  constexpr std::int64_t kEcho = 1000;
  timespec clock{};
  clock_gettime(CLOCK_MONOTONIC, &clock);
  const std::int64_t now = clock.tv_sec * 1000 + clock.tv_nsec / 1'000'000;
  std::int64_t first = 0;
  if (firstRequest.compare_exchange_strong(first, now) || now - first <= kEcho) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void catchStopSignals() {
  struct sigaction action {};
  action.sa_handler = requestStop;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

bool stopRequested() {
  return firstRequest != 0;
}

}  // namespace crewline::app
