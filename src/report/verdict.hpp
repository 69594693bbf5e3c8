#pragma once

#include <string>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/assumptions.hpp"

namespace crewline::report {

struct Figure {
  std::string title;
  std::string value;
  std::string note;
};

/// The answer in plain words. All of it is text, not markup.
struct Verdict {
  Verdict(const Project& project, Status outcome)
      : title(project.name.empty() ? "Project" : project.name),
        status(outcome),
        assumptions(assumptionsOf(project)) {}

  std::string title;
  Status status;
  std::vector<std::string> assumptions;
  std::string headline;
  std::vector<std::string> sentences;
  std::vector<Figure> figures;
  std::vector<Figure> crews;  ///< The terms of a crew cost: a name, a size and what that costs.
};

bool hasSchedule(const Result& result);
/// "Proven best" and so on.
std::string statusLabel(Status status);
/// "with 3 assumptions or warnings", to follow the status.
std::string caveatLabel(const Verdict& verdict);

Verdict scheduleVerdict(const Analysis& analysis, const Result& result);
/// The rules in conflict, if any.
std::vector<std::string> conflictSentences(const Result& result);
Verdict verdictWithoutSchedule(const Project& project, const Result& result);

}  // namespace crewline::report
