#include "formats/tables/layout/outline.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

using Parents = std::vector<std::optional<int>>;

bool hasAnyParent(const Parents& parents) {
  return std::any_of(parents.begin(), parents.end(),
                     [](auto parent) { return parent.has_value(); });
}

/// Each row lies under the nearest one above it that is less deep.
Parents parentsByDepth(const std::vector<int>& depths) {
  Parents parents(depths.size());
  std::vector<int> open;
  for (int index = 0; index < std::ssize(depths); ++index) {
    while (!open.empty() && depths[open.back()] >= depths[index]) open.pop_back();
    if (!open.empty()) parents[index] = open.back();
    open.push_back(index);
  }
  return parents;
}

class Outliner {
 public:
  Outliner(const TaskList& list, const std::vector<TypedLink>& links,
           std::vector<planner::Activity>& activities, planner::Notes& notes)
      : list_(list), links_(links), activities_(activities), notes_(notes) {}

  void run() {
    Parents parents = byParentColumn();
    if (!hasAnyParent(parents)) parents = byLevel();
    for (const Field field : {Field::Outline, Field::Id, Field::Name}) {
      if (!hasAnyParent(parents) && !stated_) parents = byNumber(field);
    }
    for (const Field field : {Field::Name, Field::Id}) {
      if (!hasAnyParent(parents) && !stated_) parents = byIndent(field);
    }
    if (!hasAnyParent(parents)) parents = byLabels();
    for (std::size_t index = 0; index < parents.size(); ++index) {
      const std::optional<int> parent = activities_[index].parent = parents[index];
      if (parent) activities_[*parent].kind = planner::Activity::Summary;
    }
  }

 private:
  /// A parent that has no row of its own is just the name of a group.
  Parents byParentColumn() {
    Parents parents;
    std::unordered_map<std::string, int> groups;
    for (const TaskRows& task : list_.tasks) {
      const Entry entry = task[Field::Parent];
      std::optional<int>& parent = parents.emplace_back();
      const bool namesRow = entry.column != nullptr && entry.column->key != "phase";
      stated_ |= namesRow;
      if (entry.cell == nullptr) continue;
      if (namesRow) parent = list_.names.find(entry, entry.text());
      if (parent || !entry.given() || (namesRow && entry.text() == "0")) continue;
      const auto [group, fresh] = groups.emplace(entry.text(), activities_.size());
      if (fresh) activities_.push_back({.id = entry.text()});
      parent = group->second;
    }
    return parents;
  }

  Parents byLevel() {
    std::vector<int> depths;
    bool certain = true;
    for (const TaskRows& task : list_.tasks) {
      const Entry entry = task[Field::Level];
      if (entry.column == nullptr) return {};
      certain = entry.column->key != "level";  // That may as well be a floor of a building.
      stated_ |= certain && entry.given();
      const std::optional<double> level = wholly<double>(plainSigns(entry.text()));
      if (entry.given() && !(level >= 0.0 && level <= 1000.0)) {
        if (certain) entry.fail(inQuotes(entry.text()) + " is not a level from 0 to 1000");
        notes_.add("columns that hold no outline levels, which were ignored",
                   entry.column->heading);
        return {};
      }
      depths.push_back(static_cast<int>(level.value_or(depths.empty() ? 1 : depths.back())));
    }
    for (const TaskRows& task : list_.tasks) {
      if (stated_ && !task.isLabel && !task[Field::Level].given())
        notes_.add("tasks without an outline level, given that of the row above", task.id);
    }
    return certain ? parentsByDepth(depths) : confirmed(parentsByDepth(depths), {});
  }

  Parents byNumber(Field field) {
    std::unordered_map<std::string_view, int> rows;
    Parents parents(list_.tasks.size());
    for (int index = 0; index < std::ssize(parents); ++index) {
      std::string_view number = list_.tasks[index].modes.front()[field].text();
      if (field == Field::Name)
        number =
            number.substr(0, isDigit(number.empty() ? ' ' : number.front()) ? number.find(' ') : 0);
      if (number.ends_with(".0")) number.remove_suffix(2);
      if (number.ends_with('.')) number.remove_suffix(1);
      if (number.empty()) continue;
      // Primavera gives each activity the code of its heading, so codes repeat.
      if (!rows.emplace(number, index).second) return {};
      const std::size_t dot = number.rfind('.');
      const auto above =
          dot == std::string_view::npos ? rows.end() : rows.find(number.substr(0, dot));
      if (above != rows.end()) parents[index] = above->second;
    }
    return confirmed(parents, {});
  }

  Parents byIndent(Field field) {
    std::vector<int> depths;
    depths.reserve(list_.tasks.size());
    for (const TaskRows& task : list_.tasks) {
      const Cell* cell = task.modes.front()[field].cell;
      if (cell == nullptr && !task.isLabel) return {};
      if (cell == nullptr && field == Field::Name && task.modes.front()[Field::Duration].given())
        return {};
      depths.push_back(cell != nullptr ? cell->indent : 0);
    }
    return confirmed(parentsByDepth(depths), depths);
  }

  [[nodiscard]] Parents byLabels() const {
    std::vector<int> depths(list_.tasks.size());
    std::transform(list_.tasks.begin(), list_.tasks.end(), depths.begin(),
                   [](const TaskRows& task) { return task.isLabel ? 0 : 1; });
    return parentsByDepth(depths);
  }

  /// A stray space or an id such as 4.1 must not turn a task into a heading and so drop its work.
  /// Keeps the parents whose own rows look like the sum of those beneath them.
  Parents confirmed(Parents parents, const std::vector<int>& indents) {
    std::set<int> doubted;
    for (int child = 0; child < std::ssize(parents); ++child) {
      const std::optional<int> parent = parents[child];
      if (!parent) continue;
      const bool deliberate = indents.empty() || indents[child] > indents[*parent] + 1;
      if (!covers(*parent, child, deliberate)) doubted.insert(*parent);
    }
    for (const TypedLink& link : links_) {
      if (parents[link.to] == link.from && !activities_[link.from].methods.empty())
        doubted.insert(link.from);
    }
    for (std::optional<int>& parent : parents) {
      if (parent && doubted.contains(*parent)) parent = parents[*parent];
    }
    for (const int row : doubted) {
      notes_.add(
          "rows that stand like headings but read like tasks, kept as tasks; a column "
          "\"Outline Level\" settles it",
          activities_[row].id);
    }
    return parents;
  }

  [[nodiscard]] bool covers(int parent, int child, bool deliberate) const {
    const planner::Activity& above = activities_[parent];
    const planner::Activity& below = activities_[child];
    if (above.methods.empty() || list_.tasks[parent].isLabel) return true;
    const planner::Seconds duration = above.methods.front().duration;
    if (above.stored && below.stored && duration > 0 &&
        above.stored->begin <= below.stored->begin && below.stored->end <= above.stored->end) {
      return true;
    }
    return deliberate && above.methods.front().assignments.empty() &&
           (duration == 0 || below.methods.empty() || duration >= below.methods.front().duration);
  }

  const TaskList& list_;
  const std::vector<TypedLink>& links_;
  std::vector<planner::Activity>& activities_;
  planner::Notes& notes_;
  bool stated_ = false;  // A column gives the outline, even if that is flat.
};

}  // namespace

void applyOutline(const TaskList& list, const std::vector<TypedLink>& links,
                  std::vector<planner::Activity>& activities, planner::Notes& notes) {
  Outliner(list, links, activities, notes).run();
}

}  // namespace crewline::formats::tables
