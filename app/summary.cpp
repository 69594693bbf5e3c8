#include "summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <span>
#include "console.hpp"
#include "crewline/costs.hpp"
#include "crewline/dates.hpp"
#include "crewline/names.hpp"

namespace crewline::app {
namespace {

using Rows = std::vector<std::vector<std::string>>;

/// Longer lists belong in a file.
constexpr std::size_t kLongestList = 40;

std::string cutTable(Rows rows, std::string_view alignment, std::string_view noun) {
  const std::size_t count = rows.size() - 1;
  if (count == 0) return {};
  if (count <= kLongestList) return '\n' + table(rows, alignment);
  rows.resize(kLongestList / 2 + 1);
  return fmt::format("\n{}... {} in all; -o FILE.html or -o FILE.xlsx shows every one\n",
                     table(rows, alignment), counted(count, noun));
}

/// Crews with different scales leave no one divisor that gives the planner's costs.
std::string costNoteOf(const Project& project) {
  if (costScale(project) > 1) return {};
  const auto crew = std::ranges::find_if(project.resources, [](const Resource& one) {
    return one.type == ResourceType::Renewable && one.cost > 0 && one.scale > 1;
  });
  if (crew == project.resources.end()) return {};
  return fmt::format(
      "\nCosts are charged on parts of a unit: one unit of \"{}\" counts {} times.\n",
      printable(labelOf(*crew)), crew->scale);
}

/// "1 h" or "15 min".
std::string periodOf(const Timeline& timeline) {
  const std::int64_t seconds = timeline.periodSeconds;
  for (const auto& [length, unit] : {std::pair(86'400, "d"), {3600, "h"}, {60, "min"}}) {
    if (seconds % length == 0) return fmt::format("{} {}", seconds / length, unit);
  }
  return fmt::format("{} s", seconds);
}

std::string_view meaningOf(Status status) {
  if (status == Status::Optimal) return "no better schedule exists";
  if (status == Status::Feasible) return "a better schedule may exist";
  if (status == Status::Infeasible) return "no schedule can keep all the rules";
  return "no schedule was found within the limit";
}

std::string_view meaningOf(const Tradeoff& curve) {
  if (curve.status == Status::Optimal) return "the whole curve is proven";
  if (curve.status == Status::Feasible) return "cheaper crews or a shorter horizon may exist";
  if (curve.status == Status::Infeasible) return "no horizon in the range has a schedule";
  return meaningOf(curve.status);
}

std::string boundOf(const Project& project, const Result& result) {
  std::string text = objectiveOf(project, *result.bound);
  if (!result.objective || result.status == Status::Optimal) return text;
  if (project.timeline && project.objective == Objective::Makespan) {
    text += fmt::format(", {} sooner", workingLengthOf(project, *result.bound, *result.objective));
  }
  return fmt::format("{} (gap {})", text, gapOf(*result.objective, *result.bound));
}

std::string ruleOf(const Project& project, const Result& result) {
  const std::string finish = whenOf(project, *result.ruleMakespan);
  if (*result.ruleMakespan <= *result.makespan) return finish + "; this schedule is no shorter";
  return fmt::format("{}; this schedule finishes {} sooner", finish,
                     workingLengthOf(project, *result.makespan, *result.ruleMakespan));
}

/// Adds a row, if the project has that goal and it asks something.
void addGoal(const Project& project, const Result& result, Goal goal, Rows& rows) {
  const auto found = std::ranges::find(result.goals, goal, &GoalValue::goal);
  const Amount value = found == result.goals.end() ? 0 : found->value;
  std::string proof;
  if (goal != goalOf(project.objective) && value > 0)
    proof = found->proven ? " (proven least)" : " (least found)";
  if (goal == Goal::Lateness && !result.tasks.empty()) {
    const std::string missed = missedOf(project, result);
    if (!missed.empty()) rows.push_back({"Due dates", missed + proof});
  }
  if (found == result.goals.end()) return;
  const auto hasDates = [](const Task& task) { return task.stored.has_value(); };
  if (goal == Goal::ResourceCost) {
    rows.push_back({"Resource cost", costOf(project, value) + proof});
  } else if (goal == goalOf(project.objective)) {
    rows.push_back({"Lateness", std::to_string(value)});
  } else if (goal == Goal::Change && (value > 0 || std::ranges::any_of(project.tasks, hasDates))) {
    rows.push_back({"Movement", value == 0 ? "none" : totalOf(project, value) + proof});
  }
}

std::string missesOf(const Project& project, const Result& result) {
  constexpr std::size_t kMostMisses = 10;
  std::string text;
  for (const Miss& miss : std::span(result.late).first(std::min(kMostMisses, result.late.size()))) {
    const Task& task = *std::ranges::find(project.tasks, miss.id, &Task::id);
    const Time due = task.due.value_or(0);
    const std::string name = task.name.empty() ? task.id
                             : task.hidden     ? task.name
                                               : fmt::format("{} ({})", task.name, task.id);
    std::string share;
    if (miss.unavoidable > 0) {
      share = miss.unavoidable == miss.by
                  ? ", even with unlimited resources"
                  : fmt::format(", {} even with unlimited resources",
                                workingLengthOf(project, due, due + miss.unavoidable));
    }
    text += fmt::format("  - {} is due {} and {} late{}.\n    {}\n", printable(name),
                        (project.timeline ? "" : "at ") + whenOf(project, due),
                        workingLengthOf(project, due, due + miss.by), share,
                        printable(miss.cause.text));
  }
  if (result.late.size() > kMostMisses)
    text += fmt::format("  ... {} in all; -o FILE.html or -o FILE.xlsx shows every one\n",
                        result.late.size());
  return text.empty() ? text : "\nMissed dates:\n" + text;
}

/// For a result whose proof was written.
std::string proofOf(const Result& result) {
  const auto stat = [&](const char* name) {
    return result.stats.contains(name) ? static_cast<Amount>(result.stats.at(name)) : -1;
  };
  std::string text = counted(stat("proof_steps"), "step");
  if (stat("proof_horizon") >= 0)
    text += fmt::format(", for makespans up to {}, the serial length", stat("proof_horizon"));
  if (result.bound && stat("engine_bound") > *result.bound)
    text += fmt::format("; the engine's unchecked bound is {}", stat("engine_bound"));
  if (stat("engine_infeasible") > 0) text += "; the engine's unchecked verdict is infeasible";
  return text;
}

/// What closed the nodes of a pricing engine's tree, the most first.
std::string closersOf(const Result& result) {
  std::vector<std::pair<std::int64_t, const char*>> closers;
  for (const auto& [key, means] : {std::pair("closed_by_quick_bound", "the quick bound"),
                                   {"closed_by_propagation", "propagation"},
                                   {"closed_by_lp", "the LP of column generation"},
                                   {"closed_by_period_lp", "the time-indexed LP"},
                                   {"closed_by_sweep", "the sweep"},
                                   {"closed_by_branching", "branching down to one schedule"}}) {
    const auto nodes = result.stats.find(key);
    if (nodes != result.stats.end()) closers.emplace_back(std::llround(nodes->second), means);
  }
  std::ranges::stable_sort(closers, std::greater(), [](const auto& one) { return one.first; });
  std::string text;
  for (const auto& [nodes, means] : closers) {
    text += fmt::format("{}{} ({})", text.empty() ? "" : ", ", means, counted(nodes, "node"));
  }
  return text;
}

void addTree(const Result& result, Rows& rows) {
  if (!result.engine.starts_with("branch-price")) return;
  const auto forgotten = result.stats.find("forgotten_nodes");
  if (result.status == Status::Optimal || result.status == Status::Infeasible) {
    const std::string closers = closersOf(result);
    if (!closers.empty()) rows.push_back({"Closed by", closers});
  } else if (forgotten != result.stats.end()) {
    rows.push_back({"Memory", counted(std::llround(forgotten->second), "open node") +
                                  " did not fit; --set memory=MEGABYTES gives the tree more"});
  }
}

std::string verdictOf(const Project& project, const Result& result) {
  Rows rows{{"Status", fmt::format("{}: {}", nameOf(result.status), meaningOf(result.status))}};
  addGoal(project, result, Goal::Lateness, rows);
  const bool priced = project.objective == Objective::ResourceCost;
  if (priced) addGoal(project, result, Goal::ResourceCost, rows);
  if (result.makespan && project.timeline) {
    rows.push_back(
        {"Finish", fmt::format("{}, {} from {}", whenOf(project, *result.makespan),
                               workingLengthOf(project, 0, *result.makespan), whenOf(project, 0))});
  } else if (result.makespan) {
    rows.push_back({"Makespan", std::to_string(*result.makespan)});
  }
  if (result.bound) rows.push_back({"Lower bound", boundOf(project, result)});
  if (result.stats.contains("proof_steps")) rows.push_back({"Proof", proofOf(result)});
  if (result.ruleMakespan && result.makespan)
    rows.push_back({"Priority rule", ruleOf(project, result)});
  if (!priced) addGoal(project, result, Goal::ResourceCost, rows);
  addGoal(project, result, Goal::Change, rows);
  rows.push_back({"Search", fmt::format("{:.3f} s, engine {}", result.seconds, result.engine)});
  addTree(result, rows);
  return table(rows, "ll") +
         (result.boundCause ? '\n' + printable(result.boundCause->text) + '\n' : "");
}

std::string crewsOf(const Project& project, const Result& result) {
  Rows rows{{"Resource", "Peak", "Capacity", "Cost"}};
  for (const Resource& resource : project.resources) {
    const Amount peak = peakOf(result, resource);
    if (peak == 0) continue;
    const bool priced = std::ranges::count(result.goals, Goal::ResourceCost, &GoalValue::goal) > 0;
    rows.push_back({labelOf(resource), unitsOf(resource, peak), capacityOf(resource),
                    priced ? costOf(project, peak * resource.cost) : ""});
  }
  return cutTable(std::move(rows), "lrrr", "resource");
}

std::string tasksOf(const Project& project, const Result& result) {
  std::vector<std::size_t> order(result.tasks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return result.tasks[k].start; });
  Rows rows{{"Task", "Name", "Mode", "Start", "Finish"}};
  for (const std::size_t k : order) {
    const Task& task = project.tasks[k];
    const ScheduledTask& placed = result.tasks[k];
    if (task.hidden) continue;
    const Time start = task.actualStart.value_or(task.actualFinish.value_or(placed.start));
    rows.push_back({task.id, task.name, task.modes.size() > 1 ? std::to_string(placed.mode) : "",
                    whenOf(project, start),
                    whenOf(project, task.actualFinish.value_or(placed.finish))});
  }
  return cutTable(std::move(rows), project.timeline ? "llrll" : "llrrr", "task");
}

std::string conflictOf(const Result& result) {
  if (!result.conflict || result.conflict->rules.empty()) return {};
  const Conflict& conflict = *result.conflict;
  std::string text =
      fmt::format("\nThese rules cannot all hold{}:\n",
                  conflict.irreducible ? "; without any one of them, the rest can" : "");
  for (const std::string& sentence : conflict.digest)
    text += fmt::format("  - {}\n", printable(sentence));
  if (!conflict.remedies.empty()) text += "\nHow far off it is:\n";
  for (const Remedy& remedy : conflict.remedies)
    text += fmt::format("  - {}\n", printable(remedy.rule.text));
  return text;
}

std::string peaksOf(const Project& project, const Result& result) {
  constexpr std::size_t kMostCrews = 8;
  std::vector<std::string> crews;
  for (const Resource& resource : project.resources) {
    const Amount peak = peakOf(result, resource);
    if (peak > 0) crews.push_back(fmt::format("{} {}", labelOf(resource), unitsOf(resource, peak)));
  }
  return crews.size() > kMostCrews ? "" : fmt::format("{}", fmt::join(crews, ", "));
}

}  // namespace

std::string headline(const Project& project) {
  const auto tasks = std::ranges::count(project.tasks, false, &Task::hidden);
  return fmt::format("{}: {}, {}, {}\n", printable(project.name), counted(tasks, "task"),
                     counted(project.resources.size(), "resource"),
                     counted(project.links.size(), "link")) +
         (project.reading.columns.empty()
              ? ""
              : "Columns: " + printable(project.reading.columns) + '\n');
}

std::string summaryOf(const Project& project, const Result& result) {
  const bool priced = project.objective == Objective::ResourceCost && result.objective;
  return fmt::format("{}\n{}{}{}{}{}{}{}", headline(project), verdictOf(project, result),
                     priced ? costNoteOf(project) : "", conflictOf(result),
                     missesOf(project, result), overloadsOf(result.overloads),
                     crewsOf(project, result), tasksOf(project, result));
}

std::string summaryOf(const Project& project, const Tradeoff& curve) {
  Rows verdict{{"Status", fmt::format("{}: {}", nameOf(curve.status), meaningOf(curve))}};
  if (project.timeline) verdict.push_back({"Period", periodOf(*project.timeline)});
  verdict.push_back({"Search", fmt::format("{:.3f} s", curve.seconds)});
  std::string text = headline(project) + '\n' + table(verdict, "ll");
  const auto textOf = [&](std::optional<Amount> cost) {
    return cost ? costOf(project, *cost) : "-";
  };
  Rows rows{{"Horizon", "Up to", "Finish by", "Cost", "Bound", "With downtime", "Status", "Crews"}};
  for (const auto& [horizon, lastHorizon, result] : curve.points) {
    const std::string total =
        curve.downtimeCost && result.objective
            ? costOf(project, *result.objective + *curve.downtimeCost * horizon)
            : "";
    rows.push_back({std::to_string(horizon), std::to_string(lastHorizon),
                    project.timeline ? whenOf(project, horizon) : "", textOf(result.objective),
                    textOf(result.bound), total, nameOf(result.status), peaksOf(project, result)});
  }
  if (!curve.points.empty()) text += '\n' + table(rows, "rrlrrrll") + costNoteOf(project);
  if (curve.cheapest) {
    const Time horizon = curve.points[*curve.cheapest].horizon;
    text += fmt::format("\nThe cheapest horizon{} is {}{}.\n",
                        curve.status == Status::Optimal ? "" : " found", horizon,
                        project.timeline ? " (" + whenOf(project, horizon) + ")" : "");
  }
  return text;
}

std::string summaryOf(const Project& project, const Bottlenecks& ranking) {
  const std::string text = fmt::format("{}\n{}{}\n", headline(project),
                                       verdictOf(project, ranking.base), conflictOf(ranking.base));
  if (ranking.reliefs.empty()) return text + "No resource is ever full.\n";
  Rows rows{{"One more of", "Capacity", "Finish", "Gain", "Proof"}};
  for (const Relief& relief : ranking.reliefs) {
    const Resource& resource =
        *std::ranges::find(project.resources, relief.resource, &Resource::id);
    rows.push_back({labelOf(resource), capacityOf(resource),
                    relief.makespan ? whenOf(project, *relief.makespan) : "",
                    gainOf(project, ranking.base, relief),
                    relief.proven  ? "proven"
                    : relief.tried ? "best found"
                                   : ""});
  }
  return text + table(rows, "lrlll");
}

std::string overloadsOf(const std::vector<Rule>& overloads) {
  constexpr std::ptrdiff_t kMostListed = 10;
  if (overloads.empty()) return {};
  std::string text =
      "\nOverloads that levelling cannot end:\n" +
      listOf({overloads.begin(), overloads.begin() + std::min(kMostListed, std::ssize(overloads))});
  if (std::ssize(overloads) > kMostListed)
    text += fmt::format("  ... {} in all; --json lists every one\n", overloads.size());
  return text;
}

std::string listOf(const std::vector<Rule>& rules) {
  std::string text;
  for (const Rule& rule : rules) text += fmt::format("  - {}\n", printable(rule.text));
  return text;
}

}  // namespace crewline::app
