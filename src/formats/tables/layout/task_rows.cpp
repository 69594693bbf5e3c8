#include "formats/tables/layout/task_rows.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <span>
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::tables {
namespace {

/// Without an ID column, the outline number serves.
Entry idOf(const Record& record) {
  const Entry id = record[Field::Id];
  return id.column != nullptr || record[Field::Name].column != nullptr ? id
                                                                       : record[Field::Outline];
}

bool hasAny(const Record& record, std::initializer_list<Field> fields) {
  return std::any_of(fields.begin(), fields.end(),
                     [&record](Field field) { return record[field].cell != nullptr; });
}

class TaskLister {
 public:
  TaskLister(const Book& book, planner::Notes& notes) : book_(book), notes_(notes) {}

  TaskList run(RepeatedRows repeated) && {
    const std::vector<Record>& records = book_.records(Subject::Tasks);
    for (const Record& record : records) {
      if (&record != records.data() && record.section->sheet != (&record)[-1].section->sheet) {
        earlierIds_.merge(byId_);
        byId_.clear();
      }
      take(record, &record == &records.back() ? nullptr : &record + 1);
      if (std::ssize(list_.tasks) > limits::kTasks) {
        idOf(record).fail("too many tasks: the limit is " + std::to_string(limits::kTasks));
      }
    }
    for (TaskRows& task : list_.tasks) settleRepeats(task, repeated);
    fillIds();
    return std::move(list_);
  }

 private:
  void take(const Record& record, const Record* next) {
    const Entry idEntry = idOf(record);
    const auto arrow = record.section->arrows.find(record.row->number);
    const bool byArrow = idEntry.column == nullptr && record[Field::Name].column == nullptr &&
                         arrow != record.section->arrows.end();
    const std::string id = byArrow ? arrow->second[0] + "-" + arrow->second[1] : idEntry.text();
    const std::string& name = record[Field::Name].text();
    const bool isWork = hasAny(record, {Field::Predecessors, Field::Resources, Field::Mode});
    const bool hasTimes = hasAny(record, {Field::Duration, Field::Start, Field::Finish});
    const std::string& label = name.empty() ? id : name;
    const bool unnamed = id.empty() && name.empty();
    if ((!isWork && (unnamed || (isTotalLabel(label) && (id.empty() || name.empty())))) ||
        (isWholeNumber(id) && record.knownCells() == 1) ||
        (record.row->cells.front().text.starts_with("# ") && !hasTimes)) {
      notes_.add("rows that are totals or notes, which were left out",
                 "row " + std::to_string(record.row->number));
    } else if (!unnamed && !byArrow && (record.knownCells() == 1 || isBand(record, next))) {
      list_.tasks.push_back({label, label, {record}, true});
    } else if (TaskRows* task = byArrow ? nullptr : taskContinuedBy(record)) {
      task->modes.push_back(record);
      if (task->name.empty()) task->name = name;
    } else {
      if (unnamed) idEntry.fail("the task has neither an ID nor a name");
      sheetsClash_ = sheetsClash_ || earlierIds_.contains(id);
      if (!id.empty()) byId_.emplace(id, list_.tasks.size());
      list_.tasks.push_back({id, name, {record}});
    }
  }

  void settleRepeats(TaskRows& task, RepeatedRows repeated) {
    if (task.modes.size() < 2) return;
    const Record& first = task.modes.front();
    const auto further = std::span(task.modes).subspan(1);
    const auto allLike = [&](Field field) {
      return std::ranges::all_of(further, [&](const Record& row) {
        return row[field].cell == nullptr || row[field].text() == first[field].text();
      });
    };
    const auto differs = [&](const Record& row) {
      return std::ranges::any_of(row.section->header.columns, [&](const Column& column) {
        const bool link = column.field == Field::Predecessors ||
                          column.field == Field::Successors || column.field == Field::Type ||
                          column.field == Field::Lag;
        const Cell* own = row.row->at(column.index);
        const Cell* model = first.row->at(column.index);
        return !link && own != nullptr && (model == nullptr || own->text != model->text);
      });
    };
    const bool timed = std::ranges::any_of(
        further, [](const Record& row) { return row[Field::Duration].given(); });
    const bool numbered = first[Field::Mode].column != nullptr;
    const std::string row = "row " + std::to_string(further.front().row->number);
    if (repeated == RepeatedRows::Crew && !allLike(Field::Duration)) {
      further.front()[Field::Duration].fail("the rows of task " +
                                            inQuotes(task.id.empty() ? task.name : task.id) +
                                            " are one crew, but differ in their durations");
    }
    if (repeated == RepeatedRows::Crew || (!timed && !numbered && first[Field::Duration].given())) {
      task.isCrew = true;
    } else if (!numbered && std::ranges::none_of(further, differs) &&
               !allLike(Field::Predecessors)) {
      task.onlyLinksRepeat = true;
    } else if (!numbered) {
      notes_.add(allLike(Field::Duration)
                     ? "rows that repeat a task and its duration, taken as other ways to do it; "
                       "--repeated-rows crew takes them as one crew"
                     : "rows that repeat a task, taken as other ways to do it",
                 row);
    }
  }

  /// Primavera's layouts put a heading's name in the ID column, and indent the ids beneath it.
  static bool isBand(const Record& record, const Record* next) {
    const Entry id = record[Field::Id];
    const Entry name = record[Field::Name];
    const Cell* below = next != nullptr ? (*next)[Field::Id].cell : nullptr;
    return id.cell != nullptr && name.column != nullptr && name.cell == nullptr &&
           below != nullptr && below->indent > id.cell->indent + 1;
  }

  /// The task for which the row is another mode, or null.
  TaskRows* taskContinuedBy(const Record& record) {
    const Entry id = idOf(record);
    const Entry mode = record[Field::Mode];
    const std::string& name = record[Field::Name].text();
    if (const auto found = byId_.find(id.text()); found != byId_.end()) {
      TaskRows& task = list_.tasks[found->second];
      const bool renamed = !name.empty() && !task.name.empty() && folded(name) != folded(task.name);
      if (renamed && mode.text() == task.modes.front()[Field::Mode].text()) {
        id.fail(inQuotes(id.text()) + " is also the ID of " + inQuotes(task.name) + " in row " +
                std::to_string(task.modes.front().row->number) +
                "; another mode repeats the name or leaves it out");
      }
      return &task;
    }
    if (id.cell != nullptr || list_.tasks.empty() || list_.tasks.back().isLabel) return nullptr;
    TaskRows& last = list_.tasks.back();
    const bool sameName =
        folded(name) == folded(last.name) &&
        (!last.id.empty() || mode.text() != last.modes.front()[Field::Mode].text());
    return name.empty() || sameName ? &last : nullptr;
  }

  /// Where the table has no ids, unique names serve, and predecessors may count the rows.
  void fillIds() {
    std::unordered_set<std::string_view> names;
    const bool namesAreUnique = std::all_of(
        list_.tasks.begin(), list_.tasks.end(),
        [&](const TaskRows& task) { return task.isLabel || names.insert(task.name).second; });
    const bool countRows = byId_.empty() && earlierIds_.empty() &&
                           std::none_of(names.begin(), names.end(), isWholeNumber);
    for (int index = 0; index < std::ssize(list_.tasks); ++index) {
      TaskRows& task = list_.tasks[index];
      if (task.isLabel) continue;
      const std::string& outline = task.modes.front()[Field::Outline].text();
      const std::string number = outline.empty() ? std::to_string(index + 1) : outline;
      if (countRows) list_.names.addId(number, index);
      if (task.id.empty()) task.id = namesAreUnique || !countRows ? task.name : number;
      if (sheetsClash_) {
        const Sheet* sheet = task.modes.front().section->sheet;
        list_.bySheet[sheet].addId(task.id, index);
        task.id.insert(0, sheet->name + "/");
      }
      list_.names.addId(task.id, index);
      list_.names.addName(task.name, index);
      if (outline.find('.') != std::string::npos) list_.names.addName(outline, index);
    }
    for (auto& [sheet, local] : list_.bySheet) {
      for (int index = 0; index < std::ssize(list_.tasks); ++index) {
        local.addId(list_.tasks[index].id, index);
        local.addName(list_.tasks[index].name, index);
      }
    }
  }

  const Book& book_;
  planner::Notes& notes_;
  TaskList list_;
  std::unordered_map<std::string, std::size_t> byId_;  // On the sheet in hand.
  std::unordered_map<std::string, std::size_t> earlierIds_;
  bool sheetsClash_ = false;
};

}  // namespace

Entry TaskRows::operator[](Field field) const {
  Entry found = modes.front()[field];
  for (const Record& record : modes) {
    const Entry entry = record[field];
    if (!entry.given()) continue;
    if (!found.given()) found = entry;
    if (entry.text() != found.text()) {
      entry.fail(inQuotes(entry.text()) + " differs from " + inQuotes(found.text()) + " in row " +
                 std::to_string(found.row) +
                 "; a task's modes differ only in duration and resources");
    }
  }
  return found;
}

TaskList listTasks(const Book& book, RepeatedRows repeated, planner::Notes& notes) {
  return TaskLister(book, notes).run(repeated);
}

}  // namespace crewline::formats::tables
