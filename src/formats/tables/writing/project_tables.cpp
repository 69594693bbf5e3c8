#include "formats/tables/writing/project_tables.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/unique_ids.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/tables/cells/link_reader.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/calendar_table.hpp"
#include "formats/tables/layout/name_index.hpp"
#include "model/demands.hpp"
#include "model/project_index.hpp"
#include "model/wording.hpp"

namespace crewline::formats::tables {
namespace {

using planner::kDay;

[[noreturn]] void refuseFeature(const std::string& feature, const std::string& owner) {
  throw UnsupportedError("a task table cannot hold " + feature + ", as " + owner +
                         " has; use .json");
}

void appendItem(std::string& list, const std::string& item) {
  list += (list.empty() ? "" : "; ") + item;
}

/// Leaves out the columns that hold nothing, but for the first three and those that `kept` lists.
void dropEmptyColumns(Table& table, std::string_view kept = {}) {
  for (std::vector<Cell>& cells : table.rows) cells.resize(table.headings.size());
  for (auto column = std::ssize(table.headings); column-- > 3;) {
    if (isListed(table.headings[column], kept)) continue;
    const auto isEmpty = [column](const std::vector<Cell>& cells) {
      return cells[column].text.empty();
    };
    if (!std::all_of(table.rows.begin(), table.rows.end(), isEmpty)) continue;
    table.headings.erase(table.headings.begin() + column);
    for (std::vector<Cell>& cells : table.rows) cells.erase(cells.begin() + column);
  }
}

class ProjectWriter {
 public:
  explicit ProjectWriter(const Project& project) : project_(project), index_(project) {
    planner::UniqueIds ids;
    for (const Task& task : project.tasks) ids.take(task.id);
    for (const Group& group : project.groups) groupIds_[group.id] = ids.take(group.id);
    // Calendars are told apart loosely, and some names mean something else.
    NameIndex taken;
    for (const Calendar& calendar : project.calendars) {
      std::string name(strip(calendar.id));
      while (keyOf(name).empty() || isTotalLabel(name) || folded(name) == folded(kAlwaysOpen) ||
             taken.knows(name)) {
        name += " (" + std::to_string(calendarNames_.size() + 1) + ")";
      }
      taken.addId(name, 0);
      calendarNames_[calendar.id] = name;
    }
  }

  std::vector<Table> run() {
    requireFit();
    Table links = linkTable();
    std::vector<Table> tables{taskTable(), resourceTable(), std::move(links), calendarTable(),
                              settingTable()};
    tables.erase(std::remove_if(tables.begin() + 1, tables.end(),
                                [](const Table& table) { return table.rows.empty(); }),
                 tables.end());
    return tables;
  }

 private:
  void requireFit() const {
    const std::optional<Timeline>& timeline = project_.timeline;
    if (!timeline && !project_.calendars.empty())
      refuseFeature("calendars without a start date", "this project");
    if (timeline &&
        (timeline->start % planner::kTick != 0 || timeline->periodSeconds % planner::kTick != 0)) {
      refuseFeature("times finer than a tenth of a minute", "this project");
    }
    if (timeline) requireReadable(timeline->start);
    const auto isPlain = [](const std::string& id) {
      return !id.empty() && strip(id) == id && id.find('\r') == std::string::npos &&
             !id.starts_with("# ");
    };
    for (const Task& task : project_.tasks) {
      if (!isPlain(task.id) || (task.name.empty() && isTotalLabel(task.id))) {
        refuseFeature("an id that reads as a total or has space around it", wording::nameOf(task));
      }
      if (task.deadline && *task.deadline < 0)
        refuseFeature("a deadline before the start", wording::nameOf(task));
    }
    for (const Resource& resource : project_.resources) {
      if (!isPlain(resource.id) || isTotalLabel(resource.id) ||
          resource.id.find_first_of(";|[]\n") != std::string::npos) {
        refuseFeature("an id that reads as a total or a list, or has space around it",
                      wording::nameOf(resource));
      }
    }
  }

  [[nodiscard]] Cell lengthCell(Time periods, bool elapsed = false) const {
    const Seconds seconds =
        periods * (project_.timeline ? project_.timeline->periodSeconds : planner::kHour);
    if (std::abs(seconds) > planner::kLongestTime)
      refuseFeature("a time of " + wording::length(project_, periods), "this project");
    if (!project_.timeline) return numberCell(static_cast<double>(periods));
    const bool inHours = seconds % (planner::kHour / 4) == 0;
    const double value = static_cast<double>(seconds) / (inHours ? 3600.0 : 60.0);
    return textCell(numberCell(value).text + (elapsed ? "e" : "") + (inHours ? "h" : "min"));
  }

  static void requireReadable(Seconds moment) {
    if (moment < planner::kFirstMoment || moment >= planner::kLastMoment) {
      refuseFeature("dates outside the years 1900 to 2199", "this project");
    }
  }

  [[nodiscard]] Cell momentCell(Time time) const {
    if (!project_.timeline) return lengthCell(time);
    const Seconds moment = secondsAt(*project_.timeline, time);
    requireReadable(moment);
    // As a date, midnight would be read as that whole day.
    return moment % kDay == 0 ? textCell(dateCell(moment).text) : dateCell(moment);
  }

  static Cell unitsCell(const Resource& resource, Amount amount) {
    if (amount * 100 % resource.scale != 0)
      refuseFeature("amounts finer than a percent", wording::nameOf(resource));
    return amountCell(resource, amount);
  }

  static Cell nameCell(const std::map<std::string, std::string>& names,
                       const std::optional<std::string>& id) {
    return id ? textCell(names.at(*id)) : Cell{};
  }

  [[nodiscard]] std::vector<Cell> modeCells(const Task& task, const Mode& mode) const {
    const auto differs = [&mode](const Step& step) {
      return step.value != mode.duration.front().value;
    };
    if (std::any_of(mode.duration.begin(), mode.duration.end(), differs)) {
      refuseFeature("a duration that depends on the start", wording::nameOf(task));
    }
    std::string crew;
    for (const auto& [id, amounts] : mode.demands) {
      if (std::set(amounts.begin(), amounts.end()).size() > 1) {
        refuseFeature("a demand that changes during a task", wording::nameOf(task));
      }
      if (amounts.empty() || amounts.front() == 0) continue;
      const Resource& resource = project_.resources[index_.resources.find(id)];
      appendItem(
          crew, id + "[" +
                    unitsCell(resource, std::min(amounts.front(), ceilingOf(resource))).text + "]");
    }
    return {lengthCell(mode.duration.front().value), textCell(crew)};
  }

  /// The groups with a task beneath them; any other would be read as a task without a duration.
  [[nodiscard]] std::set<std::string> filledGroups() const {
    const IdIndex groups(project_.groups);
    std::set<std::string> filled;
    for (const Task& task : project_.tasks) {
      std::optional<std::string> id = task.group;
      while (id && filled.insert(*id).second) id = project_.groups[groups.find(*id)].parent;
    }
    return filled;
  }

  Table taskTable() {
    Table table{
        "Tasks",
        {"Task ID", "Name", project_.timeline ? "Duration" : "Duration (periods)", "Resources",
         "Mode", "Predecessors", "Parent", "Release", "Deadline", "Calendar", "Pausable", "Due",
         "Late Cost", "Early Cost", "Priority", "Constraint", "Start", "Finish"}};
    const std::set<std::string> filled = filledGroups();
    for (const Group& group : project_.groups) {
      if (!filled.contains(group.id)) continue;
      table.rows.push_back({textCell(groupIds_[group.id]),
                            textCell(group.name.empty() ? group.id : group.name),
                            {},
                            {},
                            {},
                            {},
                            nameCell(groupIds_, group.parent)});
    }
    for (const Task& task : project_.tasks) {
      double number = 0;
      for (const Mode& mode : task.modes) {
        if (mode.onlyStart) refuseFeature("a mode for one start only", wording::nameOf(task));
        std::vector<Cell> cells = modeCells(task, mode);
        cells.insert(cells.begin(), {textCell(task.id), textCell(std::string(strip(task.name)))});
        cells.push_back(task.modes.size() > 1 ? numberCell(++number) : Cell{});
        if (&mode == &task.modes.front()) addRules(task, cells);
        table.rows.push_back(std::move(cells));
      }
    }
    // Without that column, task 4.1 could be read as lying beneath task 4.
    const bool dotted =
        std::any_of(project_.tasks.begin(), project_.tasks.end(),
                    [](const Task& task) { return task.id.find('.') != std::string::npos; });
    // And without this one, the dates of a table without links would hold its tasks.
    const bool loose =
        project_.links.empty() && std::ranges::any_of(project_.tasks, [](const Task& task) {
          return task.stored.has_value();
        });
    dropEmptyColumns(table, std::string(dotted ? "Parent " : "") + (loose ? "Release" : ""));
    return table;
  }

  void addRules(const Task& task, std::vector<Cell>& cells) {
    const auto costCell = [&](Amount cost, Amount usual) {
      return task.due && cost != usual ? numberCell(static_cast<double>(cost)) : Cell{};
    };
    const bool usuallyPausable = project_.timeline.has_value();
    cells.insert(
        cells.end(),
        {textCell(predecessors_[task.id]), nameCell(groupIds_, task.group),
         task.release > 0 ? momentCell(task.release) : Cell{},
         task.deadline ? momentCell(*task.deadline) : Cell{},
         nameCell(calendarNames_, task.calendar),
         task.pausable == usuallyPausable ? Cell{} : textCell(task.pausable ? "yes" : "no"),
         task.due ? momentCell(*task.due) : Cell{}, costCell(task.lateCost, 1),
         costCell(task.earlyCost, 0),
         task.priority == 0 ? Cell{} : numberCell(static_cast<double>(task.priority)),
         textCell(task.asLateAsPossible ? "As Late As Possible" : "")});
    if (task.stored)
      cells.insert(cells.end(), {momentCell(task.stored->begin), momentCell(task.stored->end)});
  }

  [[nodiscard]] Table resourceTable() const {
    Table table{"Resources",
                {"Resource ID", "Capacity", "Cost", "Resource Name", "Type", "Calendar", "From"}};
    for (const Resource& resource : project_.resources) {
      const Steps limit = limitOf(resource);
      table.rows.push_back(
          {textCell(resource.id), limit.empty() ? Cell{} : unitsCell(resource, limit.front().value),
           numberCell(static_cast<double>(resource.cost)), textCell(resource.name),
           textCell(resource.type == ResourceType::Renewable ? "" : "nonrenewable"),
           nameCell(calendarNames_, resource.calendar)});
      for (const Step& step : limit) {
        if (step.from == 0) continue;
        table.rows.push_back({textCell(resource.id),
                              unitsCell(resource, step.value),
                              {},
                              {},
                              {},
                              {},
                              momentCell(step.from)});
      }
    }
    dropEmptyColumns(table);
    return table;
  }

  /// Whether a list of predecessors can say the link without doubt.
  [[nodiscard]] bool fitsList(const Link& link, const std::string& text) const {
    const Task& successor = project_.tasks[index_.tasks.find(link.to)];
    return !link.maxLag && link.from != link.to &&
           (!link.lagCalendar || link.lagCalendar == successor.calendar) &&
           text.find_first_of(",;|[]()\n") == std::string::npos &&
           (text == link.from ||
            (isDigit(link.from.back()) && index_.tasks.find(text) == IdIndex::kAbsent &&
             index_.tasks.find(text.substr(0, link.from.size() + 2)) == IdIndex::kAbsent));
  }

  /// Fills the lists of predecessors or, if any link is too much for those, the table of links.
  Table linkTable() {
    Table table{"Links", {"Predecessor", "Successor", "Type", "Lag", "Max Lag", "Calendar"}};
    bool listsSuffice = true;
    for (const Link& link : project_.links) {
      const std::string letters(lettersOf(link.type));
      const bool elapsed = !link.lagCalendar;
      const Cell lag = link.lag == 0 ? Cell{} : lengthCell(link.lag, elapsed);
      std::string text = link.from;
      if (link.lag != 0 || link.type != LinkType::FinishStart)
        text += letters + (link.lag > 0 ? "+" : "") + lag.text;
      listsSuffice = listsSuffice && fitsList(link, text);
      appendItem(predecessors_[link.to], text);
      table.rows.push_back({textCell(link.from), textCell(link.to), textCell(letters), lag,
                            link.maxLag ? lengthCell(*link.maxLag, elapsed) : Cell{},
                            nameCell(calendarNames_, link.lagCalendar)});
    }
    dropEmptyColumns(table);
    if (listsSuffice) {
      table.rows.clear();
    } else {
      predecessors_.clear();
    }
    return table;
  }

  /// The shifts of the day that begins at `midnight`, from the moment `from` on.
  [[nodiscard]] std::string hoursOn(const Calendar& calendar, const Timeline& timeline,
                                    Seconds midnight, Seconds from) {
    const Time first = std::max<Time>(0, periodAt(timeline, from));
    std::string hours;
    const std::vector<Span> shifts =
        index_.calendar(calendar.id).shiftsIn(first, periodFrom(timeline, midnight + kDay));
    if (shifts.size() > kMostShiftsInCell) {
      refuseFeature("over " + counted(kMostShiftsInCell, "shift") + " a day",
                    wording::nameOf(calendar));
    }
    for (const Span shift : shifts) {
      const Seconds begin = std::max(from, secondsAt(timeline, shift.begin)) - midnight;
      const Seconds end = std::min(kDay, secondsAt(timeline, shift.end) - midnight);
      if (begin % 60 != 0 || end % 60 != 0)
        refuseFeature("shifts finer than a minute", wording::nameOf(calendar));
      appendItem(hours, clockText(begin) + "-" + clockText(end));
    }
    return hours.empty() ? "off" : hours;
  }

  void addCalendar(const Calendar& calendar, const Timeline& timeline, Table& table) {
    constexpr std::array<const char*, 7> kWeekdays{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
    const WorkingTime& open = index_.calendar(calendar.id);
    if (open.period() > 1 && planner::kWeek % (open.period() * timeline.periodSeconds) != 0) {
      refuseFeature("shifts that do not repeat weekly", wording::nameOf(calendar));
    }
    const Seconds firstDay = planner::floorTo(timeline.start, kDay);
    const Seconds regular = planner::floorTo(secondsAt(timeline, open.repeatsFrom()), kDay) + kDay;
    if (regular >= planner::kLastMoment)
      refuseFeature("dates after 2199", wording::nameOf(calendar));
    const Cell name = textCell(calendarNames_[calendar.id]);
    const auto regularDay = [regular](int weekday) {
      return regular + (weekday + 7 - planner::weekdayOf(regular)) % 7 * kDay;
    };
    std::array<std::string, 7> week;
    for (int day = 0; day < 7; ++day) {
      week.at(day) = hoursOn(calendar, timeline, regularDay(day), regularDay(day));
      table.rows.push_back({name, textCell(kWeekdays.at(day)), textCell(week.at(day))});
    }
    for (Seconds day = firstDay; day < regular; day += kDay) {
      // Of the first day, only the part after the project's start is known.
      const Seconds unknown = std::max<Seconds>(0, timeline.start - day);
      const Seconds model = regularDay(planner::weekdayOf(day));
      const std::string hours = hoursOn(calendar, timeline, day, day + unknown);
      if (hours == hoursOn(calendar, timeline, model, model + unknown)) continue;
      table.rows.push_back({name, textCell(formatDateTime(day).substr(0, 10)), textCell(hours)});
    }
  }

  Table calendarTable() {
    Table table{"Calendars", {"Calendar", "Days", "Hours"}};
    if (!project_.timeline) return table;
    for (const Calendar& calendar : project_.calendars)
      addCalendar(calendar, *project_.timeline, table);
    return table;
  }

  [[nodiscard]] Table settingTable() const {
    Table table{"Project"};
    const auto add = [&table](const char* label, const Cell& value) {
      table.rows.push_back({textCell(label), value});
    };
    if (!project_.name.empty()) add("Project name", textCell(project_.name));
    if (project_.timeline) {
      add("Start date", momentCell(0));
      add("Project calendar", textCell(std::string(kAlwaysOpen)));
    }
    if (project_.objective != Objective::Makespan)
      add("Objective", textCell(nameOf(project_.objective)));
    if (!project_.goals.empty() && goalsOf(project_) != plannerGoals(project_.objective)) {
      std::string names;
      for (const Goal goal : goalsOf(project_))
        names += std::string(names.empty() ? "" : ", ") + nameOf(goal);
      add("Goals", textCell(names));
    }
    if (project_.horizon) add("Horizon", momentCell(*project_.horizon));
    return table;
  }

  const Project& project_;
  ProjectIndex index_;
  std::map<std::string, std::string> groupIds_;  // Groups and tasks share the ID column.
  std::map<std::string, std::string> calendarNames_;
  std::map<std::string, std::string> predecessors_;
};

}  // namespace

std::vector<Table> projectTables(const Project& project, const WarningHandler& warn) {
  std::vector<Table> tables = ProjectWriter(project).run();
  std::size_t hidden = 0;
  std::size_t started = 0;
  for (const Task& task : project.tasks) {
    hidden += task.hidden ? 1 : 0;
    started += task.actualStart || task.actualFinish ? 1 : 0;
  }
  if (toleratesOverloads(project)) {
    warn(
        "a table tolerates no overload: demands were cut to their limit, and limits raised to the "
        "load of fixed work");
  }
  if (!project.hammocks.empty()) warn("left out " + counted(project.hammocks.size(), "hammock"));
  if (std::ranges::any_of(project.tasks,
                          [](const Task& task) { return task.modes[0].avoids.has_value(); })) {
    warn("left out the times that tasks must avoid, such as leave");
  }
  if (hidden > 0) warn("wrote " + counted(hidden, "hidden task") + " as ordinary rows");
  if (started > 0)
    warn("left out the actual dates of " + counted(started, "task") +
         "; what remains to do is kept");
  return tables;
}

}  // namespace crewline::formats::tables
