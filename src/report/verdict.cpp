#include "report/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include <span>
#include "crewline/costs.hpp"
#include "report/crews.hpp"
#include "report/labels.hpp"

namespace crewline::report {
namespace {

/// "on Fri 12 Mar 2027 15:00" or "at period 43".
std::string whenFinished(const Project& project, Time time) {
  return (project.timeline ? "on " : "at ") + finishLabel(project, time);
}

/// Rounded up, since it is given as a limit.
std::string gapLabel(Amount objective, Amount bound) {
  const double tenths =
      1000 * static_cast<double>(objective - bound) / static_cast<double>(objective);
  return fmt::format("{:.1f}%", std::ceil(tenths) / 10);
}

Amount crewCost(const Project& project, const std::vector<Steps>& loads) {
  Amount cost = 0;
  for (std::size_t position = 0; position < loads.size(); ++position) {
    const Resource& resource = project.resources[position];
    if (resource.type == ResourceType::Renewable) cost += resource.cost * peakOf(loads[position]);
  }
  return cost;
}

std::int64_t dueCount(const Project& project) {
  return std::ranges::count_if(project.tasks,
                               [](const Task& task) { return task.due.has_value(); });
}

/// Narrows a claim about the objective, if an earlier goal asks something.
const char* schedulesLike(const Project& project) {
  const std::vector<Goal> goals = goalsOf(project);
  const auto before = std::ranges::find(goals, goalOf(project.objective)) - goals.begin();
  if (before > 1 || (before == 1 && goals[0] != Goal::Lateness))
    return "schedule as good on the earlier goals";
  return before == 1 && dueCount(project) > 0 ? "schedule that keeps the due dates as well"
                                              : "schedule";
}

/// The finish or the crew cost in words, so that one sentence serves both.
struct Measure {
  const Project& project;
  bool isCost = project.objective == Objective::ResourceCost;

  [[nodiscard]] const char* verb() const { return isCost ? "costs" : "finishes"; }
  [[nodiscard]] std::string value(Amount amount) const {
    return isCost ? costLabel(project, amount) : finishLabel(project, amount);
  }
  [[nodiscard]] std::string distance(Amount one, Amount other) const {
    const auto [least, most] = std::minmax(one, other);
    if (isCost) return costLabel(project, most - least);
    return project.timeline && !project.calendars.empty() ? workingLengthOf(project, least, most)
                                                          : elapsedLabel(project, most - least);
  }
  [[nodiscard]] std::string change(Amount from, Amount to) const {
    const char* better = isCost ? "less" : "earlier";
    const char* worse = isCost ? "more" : "later";
    return fmt::format("{} {}", distance(from, to), to < from ? better : worse);
  }
  [[nodiscard]] std::string limit(Amount bound) const {
    return fmt::format("No {} can {} {}", schedulesLike(project),
                       isCost ? "cost less than" : "finish before", value(bound));
  }
};

void addLateness(Verdict& verdict, const Project& project, const Result& result) {
  const std::int64_t due = dueCount(project);
  const auto lateness = std::ranges::find(result.goals, Goal::Lateness, &GoalValue::goal);
  if (due == 0 || result.goals.empty()) return;
  const auto missed = std::ssize(result.late);
  verdict.figures.push_back(
      {"Dates missed", numberLabel(missed), "of " + countLabel(due, "due date")});
  verdict.sentences.push_back(missed == 0
                                  ? "Every due date is met."
                                  : fmt::format("It misses {}.", countLabel(missed, "due date")));
  if (lateness == result.goals.end() || lateness->value == 0) return;
  if (lateness->proven) {
    verdict.sentences.emplace_back("It is proven that no schedule keeps them better.");
  } else if (project.objective == Objective::Lateness && result.bound) {
    verdict.sentences.push_back(fmt::format(
        "No schedule has a lateness below {}, so this one is at most {} from the best possible.",
        numberLabel(*result.bound), gapLabel(lateness->value, *result.bound)));
  } else {
    verdict.sentences.emplace_back("A schedule that keeps them better may exist.");
  }
}

/// Goals after the objective have no bound to show.
void addCrewGoal(Verdict& verdict, const Project& project, const Result& result) {
  const auto cost = std::ranges::find(result.goals, Goal::ResourceCost, &GoalValue::goal);
  if (cost == result.goals.end() || project.objective == Objective::ResourceCost) return;
  verdict.figures.push_back({"Crew cost", costLabel(project, cost->value),
                             cost->proven ? "proven least" : "least found"});
}

void addProof(Verdict& verdict, const Measure& measure, Amount objective, const Result& result) {
  if (result.status == Status::Optimal || result.bound == objective) {
    verdict.sentences.push_back(fmt::format("It is proven that no {} {}.",
                                            schedulesLike(measure.project),
                                            measure.isCost ? "costs less" : "finishes earlier"));
    verdict.figures.push_back({"Room to improve", "None", "proven"});
  } else if (result.bound) {
    const std::string distance = measure.distance(*result.bound, objective);
    verdict.sentences.push_back(
        fmt::format("{}, so this one is at most {} ({}) from the best possible.",
                    measure.limit(*result.bound), distance, gapLabel(objective, *result.bound)));
    verdict.figures.push_back(
        {"Room to improve", "At most " + distance, "bound: " + measure.value(*result.bound)});
  } else {
    verdict.sentences.emplace_back("How far it is from the best possible is not known.");
  }
}

void addRuleComparison(Verdict& verdict, const Measure& measure, Time finish, Time byRule) {
  const bool same = byRule == finish;
  verdict.sentences.push_back(
      fmt::format("It finishes {} with levelling by a priority rule, as a planning tool does it.",
                  same ? "at the same time as" : measure.change(byRule, finish) + " than"));
  verdict.figures.push_back({"Against a priority rule",
                             same ? "The same" : measure.change(byRule, finish),
                             "that gives " + measure.value(byRule)});
}

/// Adds the figure, and returns the faults as "3 overloads of 2 resources and 1 broken link".
std::string addFaults(Verdict& verdict, const std::vector<Rule>& faults, std::int64_t left) {
  std::set<std::string> resources;
  std::int64_t overloads = 0;
  for (const Rule& fault : faults) {
    if (fault.kind != "capacity" && fault.kind != "budget") continue;
    resources.insert(fault.ids.front());
    ++overloads;
  }
  const std::int64_t links = std::ssize(faults) - overloads;
  verdict.figures.push_back(
      {"Overloads", overloads + left > 0 ? numberLabel(overloads) + " → " + numberLabel(left) : "0",
       overloads + left > 0 ? "from the file’s dates to these" : "nor any in the file’s dates"});
  std::vector<std::string> parts;
  if (overloads > 0) {
    parts.push_back(countLabel(overloads, "overload") + " of " +
                    countLabel(std::ssize(resources), "resource"));
  }
  if (links > 0) parts.push_back(countLabel(links, "broken link"));
  return fmt::format("{}", fmt::join(parts, " and "));
}

void addOverloadsLeft(Verdict& verdict, const std::vector<Rule>& overloads) {
  constexpr std::size_t kMostNamed = 3;
  if (overloads.empty()) return;
  verdict.sentences.push_back(fmt::format("It leaves {} that levelling cannot end{}",
                                          countLabel(std::ssize(overloads), "overload"),
                                          overloads.size() > kMostNamed ? ", among them:" : ":"));
  for (const Rule& overload : std::span(overloads).first(std::min(kMostNamed, overloads.size()))) {
    verdict.sentences.push_back(overload.text);
  }
}

void addComparison(Verdict& verdict, const Measure& measure, Amount objective,
                   const Analysis& analysis, const Result& result) {
  const StoredDates& stored = analysis.stored;
  if (!stored.finish) return;
  bool unreachable = false;
  // Dates for only some of the tasks have no finish or cost to compare with.
  if (stored.complete) {
    const Amount before =
        measure.isCost ? crewCost(analysis.project, stored.loads) : *stored.finish;
    const bool same = before == objective;
    const char* equal = measure.isCost ? "the same as" : "at the same time as";
    unreachable = analysis.project.objective != Objective::Lateness && result.late.empty() &&
                  result.bound && before < *result.bound;
    verdict.sentences.push_back(
        fmt::format("It {} {} on the file’s own dates.", measure.verb(),
                    same ? equal : measure.change(before, objective) + " than"));
    verdict.figures.push_back({"Against the file",
                               same ? "The same" : measure.change(before, objective),
                               "was " + measure.value(before)});
  }
  const std::string faults = addFaults(verdict, stored.faults, std::ssize(result.overloads));
  const char* subject = stored.complete ? "Those dates" : "The dates that the file gave some tasks";
  verdict.sentences.push_back(
      faults.empty() ? fmt::format("{} had no overload and no broken link.", subject)
                     : fmt::format("{} had {}{}.", subject, faults,
                                   result.overloads.empty() ? "; this schedule has none" : ""));
  if (faults.empty() && unreachable) {
    verdict.sentences.emplace_back(
        "They beat the proven bound, so they break another rule, such as a duration, a calendar or "
        "a date constraint.");
  }
  const auto moved =
      std::count_if(stored.moves.begin(), stored.moves.end(),
                    [](const std::optional<Time>& move) { return move.has_value(); });
  verdict.figures.push_back({"Tasks moved", numberLabel(moved), "from the file’s dates"});
}

}  // namespace

bool hasSchedule(const Result& result) {
  return result.status == Status::Optimal || result.status == Status::Feasible;
}

std::string statusLabel(Status status) {
  if (status == Status::Optimal) return "Proven best";
  if (status == Status::Feasible) return "Best found";
  return status == Status::Infeasible ? "Proven impossible" : "Undecided";
}

std::string caveatLabel(const Verdict& verdict) {
  const auto count = std::ssize(verdict.assumptions);
  return fmt::format("with {} or warning{}", countLabel(count, "assumption"),
                     count == 1 ? "" : "s");
}

Verdict scheduleVerdict(const Analysis& analysis, const Result& result) {
  const Project& project = analysis.project;
  Verdict verdict(project, result.status);
  std::int64_t toDo = 0;
  std::int64_t withoutFloat = 0;
  for (int task = 0; task < std::ssize(project.tasks); ++task) {
    if (!analysis.isToDo(task)) continue;
    ++toDo;
    if (analysis.floats[task] == 0) ++withoutFloat;
  }
  if (toDo == 0) {
    verdict.headline =
        analysis.rows.empty() ? "The project has no tasks" : "All tasks are finished";
    return verdict;
  }
  const Measure measure{project};
  const Time finish = analysis.timetable.finish;
  const Amount objective = measure.isCost ? crewCost(project, analysis.timetable.loads) : finish;
  if (measure.isCost) {
    verdict.headline = fmt::format("The crews cost {}, and the work finishes {}",
                                   measure.value(objective), whenFinished(project, finish));
    verdict.figures.push_back(
        {"Crew cost", measure.value(objective),
         "to finish by " + finishLabel(project, project.horizon.value_or(finish))});
  } else {
    verdict.headline = "The work finishes " + whenFinished(project, finish);
    verdict.figures.push_back(
        {"Length", measure.distance(0, finish), "from " + startLabel(project, 0)});
  }
  if (project.objective == Objective::Lateness && result.objective) {
    verdict.figures.push_back(
        {"Lateness", numberLabel(*result.objective), "periods, times their costs"});
  }
  addLateness(verdict, project, result);
  if (project.objective != Objective::Lateness) addProof(verdict, measure, objective, result);
  addCrewGoal(verdict, project, result);
  if (!measure.isCost && result.boundCause) verdict.sentences.push_back(result.boundCause->text);
  if (!measure.isCost && result.ruleMakespan)
    addRuleComparison(verdict, measure, finish, *result.ruleMakespan);
  addComparison(verdict, measure, objective, analysis, result);
  addOverloadsLeft(verdict, result.overloads);
  if (measure.isCost ||
      std::ranges::find(result.goals, Goal::ResourceCost, &GoalValue::goal) != result.goals.end()) {
    explainCrewCost(verdict, project);
    listCrews(verdict, project, analysis.timetable.loads);
  }
  verdict.figures.push_back({"Without float", numberLabel(withoutFloat),
                             fmt::format("of {} to do", countLabel(toDo, "task"))});
  return verdict;
}

std::vector<std::string> conflictSentences(const Result& result) {
  if (!result.conflict) return {};
  std::vector<std::string> sentences = result.conflict->digest;
  // A result from an earlier version has no digest.
  for (std::size_t rule = 0;
       result.conflict->digest.empty() && rule < result.conflict->rules.size(); ++rule) {
    sentences.push_back(result.conflict->rules[rule].text);
  }
  return sentences;
}

Verdict verdictWithoutSchedule(const Project& project, const Result& result) {
  Verdict verdict(project, result.status);
  if (result.status != Status::Infeasible) {
    verdict.headline = "No schedule was found before the search stopped";
    verdict.sentences = {"One may exist: the project was not proven impossible."};
    if (result.bound > 0 && project.objective != Objective::Lateness)
      verdict.sentences.push_back(Measure{project}.limit(*result.bound) + '.');
    verdict.sentences.emplace_back(
        "Allow more time, or ease a deadline, a capacity or the horizon.");
    return verdict;
  }
  verdict.headline = "No schedule can keep all of the project’s rules";
  verdict.sentences = {"This is proven, so more search time will not help."};
  for (const Remedy& remedy : result.conflict.value_or(Conflict{}).remedies)
    verdict.sentences.push_back(remedy.rule.text);
  if (!result.conflict || result.conflict->rules.empty()) {
    verdict.sentences.emplace_back("The rules at fault were not identified.");
  } else if (result.conflict->irreducible) {
    verdict.sentences.emplace_back(
        "Dropping any one of the rules below ends this conflict, though the project may hold "
        "others.");
  } else {
    verdict.sentences.emplace_back(
        "The rules below cannot all be kept, though some of them may play no part in that.");
  }
  return verdict;
}

}  // namespace crewline::report
