#include "formats/tables/writing/planning_columns.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "model/wording.hpp"

namespace crewline::formats::tables {
namespace {

Cell hundredthsCell(double length) {
  // Rounding must not make a little float look like none.
  const double rounded = std::round(100 * length) / 100;
  return numberCell(rounded == 0 && length != 0 ? std::copysign(0.01, length) : rounded);
}

}  // namespace

Cell fittedCell(std::string text) {
  // An escaped byte takes seven of a cell's 32,767 characters.
  std::size_t end = 4'600;
  if (text.size() <= end) return textCell(std::move(text));
  while (end > 0 && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;
  return textCell(text.substr(0, end) + "…");
}

PlanningColumns::PlanningColumns(ProjectIndex& index)
    : index_(index),
      project_(index.project),
      groups_(project_.groups),
      units_(index),
      linksInto_(project_.tasks.size()) {
  for (const Link& link : project_.links) linksInto_[index.tasks.find(link.to)].push_back(&link);
}

void PlanningColumns::addHeadings(bool withFloat, Table& table) const {
  const std::string unit = project_.timeline ? fmt::format("_{}", units_.name()) : "";
  table.headings.push_back("duration" + unit);
  if (withFloat) table.headings.insert(table.headings.end(), {"float" + unit, "critical"});
  table.headings.insert(table.headings.end(), {"predecessors", "breakdown"});
}

void PlanningColumns::addCells(const std::vector<PlacedTask>& placed, const Analysis* analysis,
                               Table& table) const {
  std::vector<bool> critical(project_.tasks.size());
  if (analysis != nullptr) {
    for (const ChainStep& step : analysis->chain) critical[step.task] = true;
  }
  auto row = table.rows.begin();
  for (const PlacedTask& entry : placed) {
    const Task& task = project_.tasks[entry.task];
    if (task.hidden) continue;
    std::vector<Cell>& cells = *row++;
    const Mode& mode = task.modes[entry.mode];
    const WorkingTime& open = index_.workingTime(task, mode);
    const Time work = valueAt(mode.duration, entry.span.begin);
    cells.push_back(task.actualFinish ? Cell{} : hundredthsCell(units_.of(work, open)));
    if (analysis != nullptr) {
      const bool toDo = analysis->isToDo(entry.task);
      cells.push_back(toDo ? hundredthsCell(units_.of(analysis->floats[entry.task], open))
                           : Cell{});
      cells.push_back(textCell(toDo && critical[entry.task] ? "yes" : ""));
    }
    cells.push_back(fittedCell(predecessorsOf(entry.task)));
    cells.push_back(fittedCell(breakdownOf(task)));
  }
}

/// As planning tools write it, with "e" for elapsed time.
std::string PlanningColumns::lagText(const Link& link, Time lag) const {
  const bool elapsed = project_.timeline && !link.lagCalendar && !project_.calendars.empty();
  return fmt::format("{}{}{}{}", lag < 0 ? "" : "+",
                     hundredthsCell(units_.of(lag, index_.calendar(link.lagCalendar))).text,
                     elapsed ? "e" : "", units_.symbol());
}

/// One link, or the first and last of a path through hidden tasks.
std::string PlanningColumns::linkText(const Link& first, const Link& last) const {
  const std::string type{leavesFromStart(first.type) ? 'S' : 'F',
                         arrivesAtStart(last.type) ? 'S' : 'F'};
  std::string lags = first.lag != 0 ? lagText(first, first.lag) : "";
  if (&first != &last && last.lag != 0) lags += lagText(last, last.lag);
  if (first.maxLag) lags += fmt::format(" (at most {})", lagText(first, *first.maxLag));
  if (type == "FS" && lags.empty()) return first.from;
  return fmt::format("{} {}{}", first.from, type, lags);
}

/// A hidden task stands for a rule, such as a link on a summary, so those before it are named.
std::string PlanningColumns::predecessorsOf(int task) const {
  constexpr std::size_t kMostFollowed = 200;
  std::vector<std::string> names;
  std::set<int> passed;
  std::size_t followed = 0;
  bool cut = false;
  for (const Link* last : linksInto_[task]) {
    std::vector<const Link*> firsts{last};
    for (std::size_t next = 0; next < firsts.size(); ++next) {
      const int from = index_.tasks.find(firsts[next]->from);
      if (!project_.tasks[from].hidden) {
        names.push_back(linkText(*firsts[next], *last));
      } else if (passed.insert(from).second) {
        const std::vector<const Link*>& before = linksInto_[from];
        const std::size_t taken = std::min(before.size(), kMostFollowed - followed);
        firsts.insert(firsts.end(), before.begin(), before.begin() + taken);
        followed += taken;
        cut = cut || taken < before.size();
      }
    }
  }
  if (cut) names.emplace_back("…");
  return fmt::format("{}", fmt::join(names, "; "));
}

std::string PlanningColumns::breakdownOf(const Task& task) const {
  std::vector<std::string_view> path;
  for (const std::optional<std::string>* id = &task.group; id->has_value();) {
    const Group& group = project_.groups[groups_.find(**id)];
    path.emplace_back(labelOf(group));
    id = &group.parent;
  }
  return fmt::format("{}", fmt::join(path.rbegin(), path.rend(), " > "));
}

}  // namespace crewline::formats::tables
