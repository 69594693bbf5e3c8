#include "page/views.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "console.hpp"
#include "crewline/crewline.hpp"
#include "figures.hpp"

namespace crewline::app {
namespace {

const char* wordsFor(Status status) {
  if (status == Status::Optimal) return "Proven best";
  if (status == Status::Feasible) return "Best found";
  return status == Status::Infeasible ? "Proven impossible" : "Undecided";
}

std::set<std::string> resourcesInUse(const Project& project) {
  std::set<std::string> used;
  for (const Task& task : project.tasks) {
    for (const Mode& mode : task.modes) {
      for (const auto& [id, amounts] : mode.demands) used.insert(id);
    }
  }
  for (const Hammock& hammock : project.hammocks) {
    for (const auto& [id, amount] : hammock.demands) used.insert(id);
  }
  return used;
}

Json resourcesOf(const Project& project) {
  const std::set<std::string> used = resourcesInUse(project);
  Json list = Json::array();
  for (const Resource& resource : project.resources) {
    if (!used.contains(resource.id)) continue;
    list.push_back({{"id", resource.id},
                    {"name", labelOf(resource)},
                    {"limit", capacityOf(resource)},
                    {"cost", resource.cost},
                    {"renewable", resource.type == ResourceType::Renewable}});
  }
  return list;
}

std::set<std::string> calendarsAtWork(const Project& project) {
  std::set<std::string> ids;
  for (const Task& task : project.tasks) {
    if (task.calendar && !task.hidden) ids.insert(*task.calendar);
  }
  for (const Resource& resource : project.resources) {
    if (resource.calendar) ids.insert(*resource.calendar);
  }
  return ids;
}

/// The finish and the faults of the file's own dates; null if it has none.
Json todayOf(const Project& project) {
  constexpr std::size_t kMostFaults = 200;
  std::optional<Time> finish;
  for (const Task& task : project.tasks) {
    if (task.stored) finish = std::max(finish.value_or(task.stored->end), task.stored->end);
  }
  if (!finish) return nullptr;
  std::vector<Rule> faults = checkStoredDates(project);
  const auto others = std::ranges::stable_partition(
      faults, [](const Rule& rule) { return rule.kind == "capacity"; });
  Json texts = Json::array();
  for (const Rule& rule : std::span(faults).first(std::min(kMostFaults, faults.size())))
    texts.push_back(rule.text);
  return {{"finish", whenOf(project, *finish)},
          {"overloads", faults.size() - others.size()},
          {"otherFaults", others.size()},
          {"faults", texts}};
}

Json missesIn(const Project& project, const Result& result) {
  constexpr std::size_t kMostNamed = 3;
  Json list = Json::array();
  for (const Miss& miss : std::span(result.late).first(std::min(kMostNamed, result.late.size()))) {
    const Task& task = *std::ranges::find(project.tasks, miss.id, &Task::id);
    const Time due = task.due.value_or(0);
    list.push_back(fmt::format("{}, by {}", task.name.empty() ? task.id : task.name,
                               workingLengthOf(project, due, due + miss.by)));
  }
  return list;
}

std::string lowered(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

}  // namespace

Json viewOf(const Project& project) {
  Json view{
      {"name", project.name},
      {"size", fmt::format("{}, {}, {}",
                           counted(std::ranges::count(project.tasks, false, &Task::hidden), "task"),
                           counted(project.resources.size(), "resource"),
                           counted(project.links.size(), "link"))},
      {"warnings", project.reading.warnings},
      {"today", todayOf(project)},
      {"resources", resourcesOf(project)},
      {"calendars", calendarsAtWork(project)},
      {"objective", nameOf(project.objective)}};
  if (project.horizon) view["horizon"] = whenOf(project, *project.horizon);
  if (project.timeline) {
    view["start"] = whenOf(project, 0);
    view["periodSeconds"] = project.timeline->periodSeconds;
  }
  return view;
}

Json viewOf(const TablePreview& table) {
  Json columns = Json::array();
  for (const TableColumn& column : table.columns) {
    columns.push_back({{"letter", column.letter},
                       {"heading", column.heading},
                       {"role", column.role},
                       {"cells", column.cells}});
  }
  return {{"sheet", table.sheet}, {"columns", columns}, {"roles", table.roles}};
}

Json viewOf(const Project& project, const Result& result) {
  Json view{{"status", wordsFor(result.status)}};
  if (!result.makespan) return view;
  const Timeline timeline = project.timeline.value_or(Timeline{0, 1});
  view["finish"] = whenOf(project, *result.makespan);
  view["moment"] = timeline.start + *result.makespan * timeline.periodSeconds;
  view["dated"] = project.timeline.has_value();
  view["length"] = workingLengthOf(project, 0, *result.makespan);
  view["missed"] = missedOf(project, result);
  view["late"] = missesIn(project, result);
  view["overloads"] = result.overloads.size();
  Json& crews = view["crews"] = Json::array();
  double cost = 0;
  for (const Resource& resource : project.resources) {
    const Amount peak = peakOf(result, resource);
    cost += static_cast<double>(peak) * static_cast<double>(resource.cost);
    if (peak == 0) continue;
    crews.push_back({{"id", resource.id},
                     {"name", labelOf(resource)},
                     {"peak", unitsOf(resource, peak)},
                     {"limit", capacityOf(resource)}});
  }
  if (!crews.empty()) view["cost"] = costOf(project, cost);
  return view;
}

Json viewOf(const Project& project, const Tradeoff& curve) {
  Json view{{"status", wordsFor(curve.status)}};
  if (curve.points.empty()) return view;
  const auto range = [&curve](const auto& textOf) {
    const std::string first = textOf(curve.points.front());
    return curve.points.size() == 1 ? first : first + " to " + textOf(curve.points.back());
  };
  view["finish"] =
      range([&](const TradeoffPoint& point) { return whenOf(project, point.horizon); });
  view["cost"] = range([&](const TradeoffPoint& point) {
    return point.result.objective ? costOf(project, static_cast<double>(*point.result.objective))
                                  : "?";
  });
  return view;
}

Json viewOf(const Project& project, const Bottlenecks& ranking) {
  Json view = viewOf(project, ranking.base);
  Json& reliefs = view["reliefs"] = Json::array();
  for (const Relief& relief : ranking.reliefs) {
    const Resource& resource =
        *std::ranges::find(project.resources, relief.resource, &Resource::id);
    reliefs.push_back({{"id", resource.id},
                       {"name", labelOf(resource)},
                       {"limit", capacityOf(resource)},
                       {"finish", relief.makespan ? whenOf(project, *relief.makespan) : ""},
                       {"gain", gainOf(project, ranking.base, relief)},
                       {"gains", relief.gain > 0 || relief.latenessGain > 0 ||
                                     (relief.makespan && !ranking.base.makespan)},
                       {"proven", relief.proven}});
  }
  return view;
}

Json viewOf(const Project& project, const Progress& progress) {
  Json view{{"seconds", progress.seconds}, {"goal", nameOf(progress.goal)}};
  if (!progress.objective) return view;
  view["best"] = *progress.objective;
  view["bound"] = progress.bound;
  view["bestText"] = objectiveOf(project, *progress.objective);
  view["boundText"] = objectiveOf(project, progress.bound);
  view["gap"] = gapOf(*progress.objective, progress.bound);
  return view;
}

Json tasksMatching(const Project& project, const std::string& text) {
  constexpr std::size_t kMostOffered = 30;
  const std::string wanted = lowered(text);
  Json list = Json::array();
  for (const Task& task : project.tasks) {
    if (task.hidden || task.actualFinish) continue;
    const bool exact = task.id == text;
    if (!exact && (list.size() >= kMostOffered ||
                   lowered(task.id + ' ' + task.name).find(wanted) == std::string::npos))
      continue;
    list.insert(exact ? list.begin() : list.end(), Json{{"id", task.id}, {"name", task.name}});
  }
  return list;
}

}  // namespace crewline::app
