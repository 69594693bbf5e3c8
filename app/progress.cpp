#include "progress.hpp"

#include <fmt/format.h>

#include "signals.hpp"
#include "summary.hpp"
#include "system.hpp"

namespace crewline::app {

ProgressLine::ProgressLine(const Project& project, bool quiet)
    : project_(project), visible_(!quiet && errorsGoToTerminal()) {}

ProgressLine::~ProgressLine() {
  if (lastDrawn_ >= 0) rewriteLine("");
}

bool ProgressLine::operator()(const Progress& progress) {
  constexpr double kRedrawSeconds = 0.05;
  if (visible_ && progress.seconds - lastDrawn_ >= kRedrawSeconds) {
    lastDrawn_ = progress.seconds;
    std::string line = fmt::format("{:.1f} s", progress.seconds);
    if (const std::optional<Amount> best = progress.objective) {
      line += fmt::format("   best {}   bound {}   gap {}", objectiveOf(project_, *best),
                          objectiveOf(project_, progress.bound), gapOf(*best, progress.bound));
    } else if (progress.goalValue) {
      line += fmt::format("   {} {}", nameOf(progress.goal), *progress.goalValue);
    } else if (progress.bound > 0) {
      line += "   no schedule yet   bound " + objectiveOf(project_, progress.bound);
    }
    rewriteLine(line);
  }
  return !stopRequested();
}

}  // namespace crewline::app
