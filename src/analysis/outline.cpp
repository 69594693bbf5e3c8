#include "analysis/outline.hpp"

#include <algorithm>
#include <utility>

#include "model/wording.hpp"

namespace crewline {
namespace {

Span shownSpan(const Task& task, Span scheduled) {
  const Time end = task.actualFinish.value_or(scheduled.end);
  const Time begin = task.actualFinish ? end : scheduled.begin;
  return {std::min(begin, task.actualStart.value_or(begin)), end};
}

class Outliner {
 public:
  explicit Outliner(const Timetable& timetable)
      : timetable_(timetable), project_(timetable.project), branches_(project_.groups.size() + 1) {
    const IdIndex groups(project_.groups);
    const int root = static_cast<int>(project_.groups.size());
    const auto find = [&](const std::optional<std::string>& id) {
      return id ? groups.find(*id) : root;
    };
    for (int task = 0; task < std::ssize(project_.tasks); ++task) {
      if (project_.tasks[task].hidden) continue;
      int group = find(project_.tasks[task].group);
      branches_[group].tasks.push_back(task);
      for (; group != root && branches_[group].firstTask == kNoTask;
           group = find(project_.groups[group].parent)) {
        branches_[group].firstTask = task;
      }
    }
    for (int group = 0; group < root; ++group) {
      if (branches_[group].firstTask == kNoTask) continue;
      branches_[find(project_.groups[group].parent)].groups.push_back(group);
    }
  }

  std::vector<OutlineRow> list() && {
    addContents(branches_.back(), 0);
    return std::move(rows_);
  }

 private:
  static constexpr int kNoTask = -1;

  struct Branch {
    std::vector<int> tasks;
    std::vector<int> groups;
    int firstTask = kNoTask;  ///< At any depth.
  };

  /// Tasks and groups each keep their order, and a group stands where its first task does.
  Span addContents(const Branch& branch, int depth) {
    Span covered{WorkingTime::kNever, -WorkingTime::kNever};
    const auto cover = [&](Span span) {
      covered = {std::min(covered.begin, span.begin), std::max(covered.end, span.end)};
    };
    auto task = branch.tasks.begin();
    const auto addTasksBefore = [&](std::ptrdiff_t limit) {
      for (; task != branch.tasks.end() && *task < limit; ++task) {
        const Task& shown = project_.tasks[*task];
        const Span span = shownSpan(shown, timetable_.bookings[*task].span);
        rows_.push_back({labelOf(shown), depth, *task, span});
        cover(span);
      }
    };
    for (const int group : branch.groups) {
      addTasksBefore(branches_[group].firstTask);
      const std::size_t heading = rows_.size();
      rows_.push_back({labelOf(project_.groups[group]), depth});
      const Span span = addContents(branches_[group], depth + 1);
      rows_[heading].span = span;
      cover(span);
    }
    addTasksBefore(std::ssize(project_.tasks));
    return covered;
  }

  const Timetable& timetable_;
  const Project& project_;
  std::vector<Branch> branches_;  // By group, then the root.
  std::vector<OutlineRow> rows_;
};

}  // namespace

std::vector<OutlineRow> outlineOf(const Timetable& timetable) {
  return Outliner(timetable).list();
}

std::vector<OutlineRow> hammockRows(const Timetable& timetable) {
  std::vector<OutlineRow> rows;
  for (std::size_t position = 0; position < timetable.hammocks.size(); ++position) {
    const Hammock& hammock = timetable.project.hammocks[position];
    const Span span = timetable.hammocks[position].span;
    if (span.begin == span.end) continue;
    if (rows.empty()) rows.push_back({.name = "Held for other work", .span = span});
    Span& covered = rows.front().span;
    covered = {std::min(covered.begin, span.begin), std::max(covered.end, span.end)};
    rows.push_back({.name = labelOf(hammock), .depth = 1, .span = span, .hammock = &hammock});
  }
  return rows;
}

}  // namespace crewline
