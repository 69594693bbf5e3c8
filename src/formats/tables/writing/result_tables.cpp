#include "formats/tables/writing/result_tables.hpp"

#include <algorithm>
#include <set>

#include "analysis/assumptions.hpp"
#include "crewline/costs.hpp"
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "formats/tables/writing/people_table.hpp"
#include "formats/tables/writing/planning_columns.hpp"
#include "model/dates.hpp"
#include "model/demands.hpp"
#include "model/loads.hpp"

namespace crewline::formats::tables {
namespace {

const std::string& shownName(const Resource& resource) {
  return resource.name.empty() ? resource.id : resource.name;
}

/// In the planner's units, as the peaks are.
Cell costCell(const Project& project, std::optional<double> cost) {
  return cost ? numberCell(*cost / static_cast<double>(costScale(project))) : Cell{};
}

Cell wholeCell(std::optional<std::int64_t> number) {
  return number ? numberCell(static_cast<double>(*number)) : Cell{};
}

Cell peakCell(const Result& result, const Resource& resource) {
  const auto peak = result.peaks.find(resource.id);
  return peak == result.peaks.end() ? Cell{} : amountCell(resource, peak->second);
}

void addTimeHeadings(const Project& project, const std::vector<std::string>& names, Table& table) {
  table.headings.insert(table.headings.end(), names.begin(), names.end());
  if (!project.timeline) return;
  for (const std::string& name : names) table.headings.push_back(name + "_date");
}

void addSpan(const Project& project, Span span, std::vector<Cell>& cells) {
  cells.insert(cells.end(), {wholeCell(span.begin), wholeCell(span.end)});
  if (!project.timeline) return;
  for (const Time time : {span.begin, span.end}) {
    cells.push_back(dateCell(secondsAt(*project.timeline, time)));
  }
}

void addToList(Cell& list, const Resource& resource, const Cell& amount) {
  if (!list.text.empty()) list.text += "; ";
  list.text += shownName(resource) + "[" + amount.text + "]";
}

/// What the task needs at most of each resource, and those resources' peaks over the whole project.
void addCrew(const ProjectIndex& index, const Result& result, const Mode& mode, Time start,
             std::vector<Cell>& cells) {
  Cell crew;
  Cell peaks;
  const Time duration = valueAt(mode.duration, start);
  for (const auto& [id, amounts] : mode.demands) {
    const Resource& resource = index.project.resources[index.resources.find(id)];
    const Time used = resource.type == ResourceType::Renewable ? duration : 1;
    const Amount most = largestDemand(mode, id, used);
    if (most == 0) continue;
    addToList(crew, resource, amountCell(resource, most));
    if (const Cell peak = peakCell(result, resource); !peak.text.empty()) {
      addToList(peaks, resource, peak);
    }
  }
  cells.insert(cells.end(), {crew, peaks});
}

Table summaryTable(const Project& project, const Result& result) {
  Table table{"Summary", {"item", "value"}};
  const auto add = [&table](const char* item, const Cell& value) {
    if (!value.text.empty()) table.rows.push_back({textCell(item), value});
  };
  add("project", textCell(project.name));
  add("status", textCell(nameOf(result.status)));
  add("minimises", textCell(nameOf(project.objective)));
  const bool isCost = project.objective == Objective::ResourceCost;
  add("objective", isCost ? costCell(project, result.objective) : wholeCell(result.objective));
  add("bound", isCost ? costCell(project, result.bound) : wholeCell(result.bound));
  add("makespan", wholeCell(result.makespan));
  add("horizon", wholeCell(project.horizon));
  if (const std::optional<Timeline>& timeline = project.timeline) {
    add("start_date", dateCell(timeline->start));
    if (result.makespan) add("finish_date", dateCell(secondsAt(*timeline, *result.makespan)));
    add("period_minutes", numberCell(static_cast<double>(timeline->periodSeconds) / 60));
  }
  for (const auto& [goal, value, proven] : result.goals) {
    if (goal == Goal::Makespan || goal == goalOf(project.objective)) continue;
    add(nameOf(goal), goal == Goal::ResourceCost ? costCell(project, value) : wholeCell(value));
  }
  add("engine", textCell(result.engine));
  add("seconds", numberCell(result.seconds));
  return table;
}

/// The capacity, or its range where it changes over time.
Cell capacityCell(const Resource& resource) {
  if (resource.capacity.empty()) return {};
  const auto [least, most] =
      std::minmax_element(resource.capacity.begin(), resource.capacity.end(),
                          [](const Step& a, const Step& b) { return a.value < b.value; });
  if (least->value == most->value) return amountCell(resource, most->value);
  return textCell(amountCell(resource, least->value).text + " to " +
                  amountCell(resource, most->value).text);
}

Table peakTable(const Project& project, const std::vector<Steps>& loads) {
  Table table{"Resources", {"id", "name", "capacity", "peak", "total"}};
  const bool priced = project.objective == Objective::ResourceCost;
  if (priced) table.headings.insert(table.headings.end(), {"cost_each", "cost"});
  for (std::size_t r = 0; r < loads.size(); ++r) {
    const Resource& resource = project.resources[r];
    const bool renewable = resource.type == ResourceType::Renewable;
    const Cell use = amountCell(resource, peakOf(loads[r]));
    table.rows.push_back({textCell(resource.id), textCell(resource.name), capacityCell(resource),
                          renewable ? use : Cell{}, renewable ? Cell{} : use});
    if (!priced || !renewable) continue;
    for (const Amount amount : {resource.scale, peakOf(loads[r])}) {
      table.rows.back().push_back(
          costCell(project, static_cast<double>(resource.cost) * static_cast<double>(amount)));
    }
  }
  return table;
}

/// A row for each stretch in which a renewable resource is in use at one load and capacity.
Table loadTable(const Project& project, const std::vector<Steps>& loads) {
  Table table{"Load", {"resource"}};
  addTimeHeadings(project, {"from", "to"}, table);
  table.headings.insert(table.headings.end(), {"load", "capacity"});
  for (std::size_t r = 0; r < loads.size(); ++r) {
    const Resource& resource = project.resources[r];
    if (resource.type != ResourceType::Renewable) continue;
    std::set<Time> changes;
    for (const Step& step : loads[r]) changes.insert(step.from);
    for (const Step& step : resource.capacity) changes.insert(step.from);
    Time from = 0;
    for (const Time to : changes) {
      if (const Amount load = valueAt(loads[r], from); from < to && load > 0) {
        std::vector<Cell>& cells = table.rows.emplace_back(1, textCell(shownName(resource)));
        addSpan(project, {from, to}, cells);
        cells.push_back(amountCell(resource, load));
        if (!resource.capacity.empty()) {
          cells.push_back(amountCell(resource, valueAt(resource.capacity, from)));
        }
      }
      from = to;
    }
  }
  return table;
}

Table conflictTable(const Conflict& conflict) {
  Table table{"Conflict", {"kind", "rule"}};
  for (const Rule& rule : conflict.rules) {
    table.rows.push_back({textCell(rule.kind), textCell(rule.text)});
  }
  for (const Remedy& remedy : conflict.remedies)
    table.rows.push_back({textCell("remedy"), textCell(remedy.rule.text)});
  return table;
}

Table lateTable(const Project& project, const Result& result) {
  Table table{"Late", {"id", "name"}};
  addTimeHeadings(project, {"due", "finish"}, table);
  table.headings.insert(table.headings.end(), {"late_by", "unavoidable", "cause"});
  const IdIndex tasks(project.tasks);
  for (const Miss& miss : result.late) {
    const int position = tasks.find(miss.id);
    if (position == IdIndex::kAbsent) continue;
    const Task& task = project.tasks[position];
    std::vector<Cell> cells{textCell(task.id), textCell(task.name)};
    addSpan(project, {task.due.value_or(0), task.due.value_or(0) + miss.by}, cells);
    cells.insert(cells.end(),
                 {wholeCell(miss.by), wholeCell(miss.unavoidable), textCell(miss.cause.text)});
    table.rows.push_back(std::move(cells));
  }
  return table;
}

Table hammockTable(const ProjectIndex& index, const std::vector<PlacedTask>& placed) {
  const Project& project = index.project;
  Table table{"Hammocks", {"id", "name"}};
  addTimeHeadings(project, {"start", "finish"}, table);
  table.headings.emplace_back("crew");
  const std::vector<PlacedHammock> spans = placedHammocks(index, placed);
  for (std::size_t position = 0; position < spans.size(); ++position) {
    const Hammock& hammock = project.hammocks[position];
    std::vector<Cell> cells{textCell(hammock.id), textCell(hammock.name)};
    addSpan(project, spans[position].span, cells);
    Cell& crew = cells.emplace_back();
    for (const auto& [id, amount] : hammock.demands) {
      const Resource& resource = project.resources[index.resources.find(id)];
      if (amount > 0) addToList(crew, resource, amountCell(resource, amount));
    }
    table.rows.push_back(std::move(cells));
  }
  return table;
}

Table overloadTable(const Result& result) {
  Table table{"Overloads", {"overload that levelling cannot end"}};
  for (const Rule& overload : result.overloads) table.rows.push_back({fittedCell(overload.text)});
  return table;
}

Table assumptionTable(const std::vector<std::string>& assumptions) {
  Table table{"Assumptions", {"assumption or warning"}};
  for (const std::string& line : assumptions) table.rows.push_back({fittedCell(line)});
  return table;
}

/// A schedule that breaks a rule is still written, but has no float; `notes` then says why.
Table plannedSchedule(ProjectIndex& index, const Result& result,
                      const std::vector<PlacedTask>& placed, std::vector<std::string>& notes) {
  std::optional<Analysis> analysis;
  try {
    analysis.emplace(index.project, result);
  } catch (const InputError& error) {
    notes.push_back(std::string("float is left out, since ") + error.what());
  }
  Table table = scheduleTable(index.project, result);
  const PlanningColumns columns(index);
  columns.addHeadings(analysis.has_value(), table);
  columns.addCells(placed, analysis ? &*analysis : nullptr, table);
  return table;
}

Table pointSchedules(const Project& project, const Tradeoff& curve) {
  ProjectIndex index(project);
  const PlanningColumns columns(index);
  Table schedules = scheduleTable(project, {});
  schedules.name = "Schedules";
  schedules.headings.insert(schedules.headings.begin(), "horizon");
  columns.addHeadings(false, schedules);
  for (const TradeoffPoint& point : curve.points) {
    Table schedule = scheduleTable(project, point.result);
    columns.addCells(placedTasks(index, point.result.tasks), nullptr, schedule);
    for (std::vector<Cell>& cells : schedule.rows) {
      cells.insert(cells.begin(), wholeCell(point.horizon));
      schedules.rows.push_back(std::move(cells));
    }
  }
  return schedules;
}

}  // namespace

Table scheduleTable(const Project& project, const Result& result) {
  Table table{"Schedule", {"id", "name", "mode"}};
  addTimeHeadings(project, {"start", "finish"}, table);
  table.headings.insert(table.headings.end(), {"crew", "peaks"});
  ProjectIndex index(project);
  for (const PlacedTask& placed : placedTasks(index, result.tasks)) {
    const Task& task = project.tasks[placed.task];
    if (task.hidden) continue;
    std::vector<Cell> cells{textCell(task.id), textCell(task.name), wholeCell(placed.mode + 1)};
    addSpan(project, placed.span, cells);
    addCrew(index, result, task.modes[placed.mode], placed.span.begin, cells);
    table.rows.push_back(std::move(cells));
  }
  return table;
}

std::vector<Table> resultTables(const Project& project, const Result& result) {
  ProjectIndex index(project);
  const std::vector<PlacedTask> placed = placedTasks(index, result.tasks);
  std::vector<std::string> assumptions = assumptionsOf(project);
  std::vector<Table> tables;
  if (!placed.empty()) tables.push_back(plannedSchedule(index, result, placed, assumptions));
  const std::size_t summary = tables.size();
  tables.push_back(summaryTable(project, result));
  if (result.conflict) tables.push_back(conflictTable(*result.conflict));
  PeopleTable people;
  if (!placed.empty() && !project.resources.empty()) {
    const std::vector<Steps> loads = loadsOf(index, placed);
    tables.push_back(peakTable(project, loads));
    tables.push_back(loadTable(project, loads));
    people = peopleTable(index, placed, loads);
  }
  if (!result.late.empty()) tables.push_back(lateTable(project, result));
  // The summary leads to these sheets, so that its status is not read alone.
  const auto append = [&](Table table, const char* item, const std::string& value) {
    if (table.rows.empty()) return;
    tables[summary].rows.push_back(
        {textCell(item), textCell(value + ": see the sheet " + table.name)});
    tables.push_back(std::move(table));
  };
  append(std::move(people.table), "people", people.meaning);
  if (!placed.empty()) {
    append(hammockTable(index, placed), "hammocks", std::to_string(project.hammocks.size()));
  }
  append(overloadTable(result), "overloads", std::to_string(result.overloads.size()));
  append(assumptionTable(assumptions), "assumptions", std::to_string(assumptions.size()));
  return tables;
}

Table curveTable(const Project& project, const Tradeoff& curve) {
  Table table{"Curve"};
  addTimeHeadings(project, {"horizon", "last_horizon"}, table);
  table.headings.insert(table.headings.end(), {"cost", "bound", "status"});
  if (curve.downtimeCost) {
    table.headings.insert(table.headings.end(), {"downtime_cost", "total_cost", "cheapest"});
  }
  std::vector<const Resource*> crews;
  for (const Resource& resource : project.resources) {
    if (resource.type != ResourceType::Renewable) continue;
    crews.push_back(&resource);
    table.headings.push_back("peak " + shownName(resource));
  }
  for (const TradeoffPoint& point : curve.points) {
    const Result& result = point.result;
    std::vector<Cell> cells;
    addSpan(project, {point.horizon, point.lastHorizon}, cells);
    cells.insert(cells.end(), {costCell(project, result.objective), costCell(project, result.bound),
                               textCell(nameOf(result.status))});
    if (curve.downtimeCost) {
      const double downtime = *curve.downtimeCost * static_cast<double>(point.horizon);
      cells.push_back(costCell(project, downtime));
      cells.push_back(result.objective
                          ? costCell(project, downtime + static_cast<double>(*result.objective))
                          : Cell{});
      cells.push_back(textCell(curve.cheapest == table.rows.size() ? "yes" : "no"));
    }
    for (const Resource* crew : crews) cells.push_back(peakCell(result, *crew));
    table.rows.push_back(std::move(cells));
  }
  return table;
}

std::vector<Table> curveTables(const Project& project, const Tradeoff& curve,
                               const WarningHandler& warn) {
  constexpr std::size_t kMostScheduleRows = 200'000;
  std::vector<Table> tables{curveTable(project, curve)};
  std::vector<std::string> assumptions = assumptionsOf(project);
  if (curve.points.size() * project.tasks.size() > kMostScheduleRows) {
    warn(assumptions.emplace_back(
        "the points' schedules are too long for a workbook and are left out; .json holds them"));
  } else {
    tables.push_back(pointSchedules(project, curve));
  }
  if (!assumptions.empty()) tables.push_back(assumptionTable(assumptions));
  return tables;
}

}  // namespace crewline::formats::tables
