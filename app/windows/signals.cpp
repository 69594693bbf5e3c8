#include "signals.hpp"

#include <windows.h>

#include <atomic>

namespace crewline::app {
namespace {

/// In milliseconds; 0 before any. The handler can reach nothing but a global.
std::atomic<ULONGLONG> firstRequest = 0;

/// Runs on a thread of its own. Declining an event ends the process.
BOOL WINAPI requestStop(DWORD event) {
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) return FALSE;
  constexpr ULONGLONG kEcho = 1000;  // Keys that are held down repeat.
  const ULONGLONG now = GetTickCount64();
  ULONGLONG first = 0;
  return firstRequest.compare_exchange_strong(first, now) || now <= first + kEcho;
}

}  // namespace

void catchStopSignals() {
  SetConsoleCtrlHandler(requestStop, TRUE);
}

bool stopRequested() {
  return firstRequest != 0;
}

}  // namespace crewline::app
