#include "progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "signals.hpp"
#include "summary.hpp"

namespace crewline::app {

constexpr const char* kClearLine = "\r\x1B[K";

ProgressLine::ProgressLine(bool quiet) : visible_(!quiet && isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (lastDrawn_ >= 0) std::fputs(kClearLine, stderr);
}

bool ProgressLine::operator()(const Progress& progress) {
  constexpr double kRedrawSeconds = 0.05;
  if (visible_ && progress.seconds - lastDrawn_ >= kRedrawSeconds) {
    lastDrawn_ = progress.seconds;
    const std::optional<Amount> best = progress.objective;
    const std::string line = fmt::format("{}{:.1f} s   best {}   bound {}   gap {}", kClearLine,
                                         progress.seconds, best ? std::to_string(*best) : "-",
                                         progress.bound, best ? gapOf(*best, progress.bound) : "-");
    std::fputs(line.c_str(), stderr);
  }
  return !stopRequested();
}

}  // namespace crewline::app
