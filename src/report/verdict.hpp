#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.hpp"

namespace crewline::report {

struct Figure {
  std::string title;
  std::string value;
  std::string note;
};

/// The answer in plain words. All of it is text, not markup.
struct Verdict {
  Verdict(const Project& project, Status outcome)
      : title(project.name.empty() ? "Project" : project.name), status(outcome) {}

  std::string title;
  Status status;
  std::string headline;
  std::vector<std::string> sentences;
  std::vector<Figure> figures;
};

bool hasSchedule(const Result& result);
/// "Proven best" and so on.
std::string statusLabel(Status status);

/// Says so if crews have different scales, so that no one divisor gives the planner's costs.
void explainCostScale(Verdict& verdict, const Project& project);

Verdict scheduleVerdict(const Analysis& analysis, const Result& result);
/// The rules in conflict, if any.
std::vector<std::string> conflictSentences(const Result& result);
Verdict verdictWithoutSchedule(const Project& project, const Result& result);

}  // namespace crewline::report
