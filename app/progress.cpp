#include "progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>

#include "signals.hpp"
#include "summary.hpp"

namespace crewline::app {

constexpr const char* kClearLine = "\r\x1B[K";

ProgressLine::ProgressLine(const Project& project, bool quiet)
    : project_(project), visible_(!quiet && isatty(STDERR_FILENO) != 0) {}

ProgressLine::~ProgressLine() {
  if (lastDrawn_ >= 0) std::fputs(kClearLine, stderr);
}

bool ProgressLine::operator()(const Progress& progress) {
  constexpr double kRedrawSeconds = 0.05;
  if (visible_ && progress.seconds - lastDrawn_ >= kRedrawSeconds) {
    lastDrawn_ = progress.seconds;
    std::string line = fmt::format("{}{:.1f} s", kClearLine, progress.seconds);
    if (const std::optional<Amount> best = progress.objective) {
      line += fmt::format("   best {}   bound {}   gap {}", objectiveOf(project_, *best),
                          objectiveOf(project_, progress.bound), gapOf(*best, progress.bound));
    } else if (progress.goalValue) {
      line += fmt::format("   {} {}", nameOf(progress.goal), *progress.goalValue);
    } else if (progress.bound > 0) {
      line += "   no schedule yet   bound " + objectiveOf(project_, progress.bound);
    }
    std::fputs(line.c_str(), stderr);
  }
  return !stopRequested();
}

}  // namespace crewline::app
