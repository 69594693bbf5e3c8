#include "formats/mspdi/write_back.hpp"

#include <algorithm>

#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

/// The fields of a task that may be added, among those that follow them in Project's own files.
constexpr auto kTaskOrder = std::to_array<std::string_view>({"Manual",
                                                             "Type",
                                                             "IsNull",
                                                             "CreateDate",
                                                             "WBS",
                                                             "OutlineNumber",
                                                             "OutlineLevel",
                                                             "Priority",
                                                             "Start",
                                                             "Finish",
                                                             "Duration",
                                                             "ManualStart",
                                                             "ManualFinish",
                                                             "ManualDuration",
                                                             "DurationFormat",
                                                             "Work",
                                                             "Stop",
                                                             "Resume",
                                                             "ResumeValid",
                                                             "EffortDriven",
                                                             "Milestone",
                                                             "Summary",
                                                             "PercentComplete",
                                                             "ActualStart",
                                                             "ConstraintType",
                                                             "CalendarUID",
                                                             "ConstraintDate",
                                                             "Deadline",
                                                             "LevelAssignments",
                                                             "LevelingCanSplit",
                                                             "LevelingDelay",
                                                             "Hyperlink",
                                                             "IgnoreResourceCalendar",
                                                             "Notes",
                                                             "HideBar",
                                                             "Rollup",
                                                             "PredecessorLink",
                                                             "ExtendedAttribute",
                                                             "Baseline",
                                                             "OutlineCode",
                                                             "TimephasedData"});

void setDate(const Element& task, const char* field, Moment date) {
  task.set(field, formatDateTime(date), kTaskOrder);
}

void updateSpan(const Element& task, Span dates) {
  for (const char* field : {"Start", "ManualStart", "EarlyStart"}) {
    task.update(field, formatDateTime(dates.begin));
  }
  for (const char* field : {"Finish", "ManualFinish", "EarlyFinish"}) {
    task.update(field, formatDateTime(dates.end));
  }
}

/// Reading did not need these fields, so a bad value in one must not cost the schedule.
bool isGiven(const Element& element, const char* field) {
  const std::string text = element.text(field);
  return !text.empty() && text != "NA";
}

void widen(std::optional<Span>& span, Span dates) {
  span = span ? Span{std::min(span->begin, dates.begin), std::max(span->end, dates.end)} : dates;
}

class DateWriter {
 public:
  DateWriter(const Document& document, const Reading& reading, Notes& notes)
      : root_(document.root()),
        reading_(reading),
        plan_(reading.plan),
        notes_(notes),
        timing_(plan_) {}

  void run(const NewDates& dates) {
    const std::vector<Moment> starts = recalculatedStarts(plan_, dates);
    const bool backward = !root_.flag("ScheduleFromStart", true);
    for (int index = 0; index < std::ssize(dates); ++index) {
      const std::optional<Span>& span = dates[index];
      if (!span) continue;
      const Activity& activity = plan_.activities[index];
      const Element& task = reading_.origins[index].task;
      writeDates(task, activity, *span);
      for (const Element& assignment : reading_.origins[index].assignments) {
        moveAssignment(assignment, activity, *span);
      }
      if (activity.started()) continue;  // Its Resume date holds it.
      const std::int64_t constraint = task.integer("ConstraintType").value_or(kAsSoonAsPossible);
      const bool delayed = span->begin > starts[index];
      if (backward || constraint == kAsLateAsPossible || task.flag("Manual") ||
          (delayed && constraint != kAsSoonAsPossible)) {
        holdManually(task, activity, *span);
      } else if (delayed) {
        task.set("ConstraintType", std::to_string(kStartNoEarlierThan), kTaskOrder);
        setDate(task, "ConstraintDate", span->begin);
        notes_.add("delayed tasks, held by a start-no-earlier-than constraint", activity.id);
      }
    }
    rollUp(backward);
  }

 private:
  static void writeDates(const Element& task, const Activity& activity, Span dates) {
    const Span whole{activity.actualStart.value_or(dates.begin), dates.end};
    setDate(task, "Start", whole.begin);
    setDate(task, "Finish", whole.end);
    updateSpan(task, whole);
    task.update("LevelingDelay", "0");
    if (activity.started() && activity.stored != dates) {
      setDate(task, "Resume", dates.begin);
      task.update("ResumeValid", "1");
    }
  }

  void holdManually(const Element& task, const Activity& activity, Span dates) {
    task.set("Manual", "1", kTaskOrder);
    setDate(task, "ManualStart", dates.begin);
    setDate(task, "ManualFinish", dates.end);
    task.set("ManualDuration", formatDuration(activity.methods.front().duration), kTaskOrder);
    notes_.add("tasks with a constraint of their own, held as manually scheduled", activity.id);
  }

  /// Every date keeps its distance in working time from the start of what remains of the task.
  void moveAssignment(const Element& assignment, const Activity& activity, Span dates) {
    if (activity.stored == dates || isGiven(assignment, "ActualFinish")) return;
    const WorkClock& clock = timing_.clock(activity.calendar);
    const auto move = [&](const Element& element, const char* field, bool isStart) {
      if (!isGiven(element, field)) return;
      const std::optional<Moment> old = parseMoment(element.text(field));
      Moment date = isStart ? dates.begin : dates.end;
      if (old && activity.stored) {
        date = clock.after(dates.begin, clock.between(activity.stored->begin, *old));
      }
      date = std::clamp(isStart ? clock.nextOpen(date) : date, dates.begin, dates.end);
      element.set(field, formatDateTime(date));
    };
    if (!isGiven(assignment, "ActualStart")) move(assignment, "Start", true);
    if (activity.started()) move(assignment, "Resume", true);
    move(assignment, "Finish", false);
    for (const Element& data : assignment.children("TimephasedData")) {
      if (parseNumber(data.text("Type")) != kRemainingWork) continue;
      // Neighbouring stretches must not overlap, which an empty one at a shift's end would.
      move(data, "Start", data.duration("Value") > 0);
      move(data, "Finish", false);
    }
  }

  void rollUp(bool backward) {
    std::vector<std::optional<Span>> spans(plan_.activities.size());
    std::optional<Span> whole;
    for (std::size_t index = spans.size(); index-- > 0;) {  // A summary comes before its tasks.
      const Activity& activity = plan_.activities[index];
      const Element& task = reading_.origins[index].task;
      std::optional<Span>& span = spans[index];
      if (activity.scheduled()) {
        const std::optional<Moment> start = task.date("Start");
        if (start) span = {*start, task.date("Finish").value_or(*start)};
      } else if (span && !task.flag("Manual")) {
        setDate(task, "Start", span->begin);
        setDate(task, "Finish", span->end);
        updateSpan(task, *span);
      }
      if (span) widen(activity.parent ? spans[*activity.parent] : whole, *span);
    }
    if (!whole) return;
    if (!backward) root_.update("FinishDate", formatDateTime(whole->end));
    for (const Element& task : root_.child("Tasks").children("Task")) {
      if (!task.flag("IsNull") && isProjectRow(task)) updateSpan(task, *whole);
    }
  }

  Element root_;
  const Reading& reading_;
  const Plan& plan_;
  Notes& notes_;
  Timing timing_;
};

}  // namespace

void writeBack(const Document& document, const Reading& reading, const NewDates& dates,
               Notes& notes) {
  DateWriter(document, reading, notes).run(dates);
}

}  // namespace crewline::formats::planner::mspdi
