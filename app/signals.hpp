#pragma once

namespace crewline::app {

/// Makes a closed pipe and a file size limit into write errors, which can be reported.
void ignoreWriteSignals();

/// Makes SIGINT and SIGTERM ask the search to stop. Another, over a second later, ends the process.
void catchStopSignals();

bool stopRequested();

}  // namespace crewline::app
