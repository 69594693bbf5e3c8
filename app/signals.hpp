#pragma once

namespace crewline::app {

/// Makes Ctrl-C ask the search to stop, and so SIGTERM, or Ctrl-Break on Windows. Another, over a
/// second later, ends the process.
void catchStopSignals();

bool stopRequested();

}  // namespace crewline::app
