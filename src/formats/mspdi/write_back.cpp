#include "formats/mspdi/write_back.hpp"

#include <algorithm>

#include "formats/mspdi/holds.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"

namespace crewline::formats::planner::mspdi {
namespace {

void setDate(const Element& task, const char* field, Moment date) {
  task.set(field, formatDateTime(date), taskOrder());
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

/// An assignment to a summary lasts as long as that does.
void stretch(const Element& assignment, Span dates) {
  if (!isGiven(assignment, "ActualStart")) assignment.update("Start", formatDateTime(dates.begin));
  assignment.update("Finish", formatDateTime(dates.end));
  for (const Element& data : assignment.children("TimephasedData")) {
    if (parseNumber(data.text("Type")) == kRemainingWork) data.remove();
  }
}

class DateWriter {
 public:
  DateWriter(const XmlDocument& document, const Reading& reading, Notes& notes)
      : root_(document.root()),
        reading_(reading),
        plan_(reading.plan),
        notes_(notes),
        timing_(plan_) {}

  void run(const NewDates& dates) {
    const std::vector<Moment> starts = recalculatedStarts(plan_, dates);
    for (int index = 0; index < std::ssize(dates); ++index) {
      const std::optional<Span>& span = dates[index];
      if (!span) continue;
      const Activity& activity = plan_.activities[index];
      const Element& task = reading_.origins[index].task;
      writeDates(task, activity, *span);
      if (activity.stored != span) moveAssignments(reading_.origins[index], activity, *span);
      if (activity.started()) {
        holdRemainder(task, activity, span->begin, starts[index]);
      } else if (task.flag("Manual")) {
        setDate(task, "ManualStart", span->begin);
        setDate(task, "ManualFinish", span->end);
      } else {
        holdStart(index, span->begin, starts[index]);
      }
    }
    rollUp();
    if (movesAnything(plan_, dates)) clearLateDates();
  }

 private:
  static void writeDates(const Element& task, const Activity& activity, Span dates) {
    const Span whole{activity.actualStart.value_or(dates.begin), dates.end};
    setDate(task, "Start", whole.begin);
    setDate(task, "Finish", whole.end);
    updateSpan(task, whole);
    task.update("LevelingDelay", "0");
  }

  void holdRemainder(const Element& task, const Activity& activity, Moment resumes, Moment driven) {
    if (timing_.clock(activity.calendar).nextOpen(activity.notBefore.value_or(resumes)) >= resumes)
      return;
    hold(task, {{"Resume", formatDateTime(resumes)}});
    task.update("ResumeValid", "1");
    if (resumes > driven)
      notes_.add("delayed tasks that have begun, held by their resume date", activity.id);
  }

  /// Whether it or a summary above it has a predecessor or a date to wait for.
  [[nodiscard]] bool waitsForOthers(int index) const {
    for (std::optional<int> at = index; at; at = plan_.activities[*at].parent) {
      if (reading_.origins[*at].task.child("PredecessorLink") ||
          !std::ranges::all_of(plan_.activities[*at].constraints, isNotAfter))
        return true;
    }
    return false;
  }

  /// Other schedulers, MPXJ among them, heed a levelling delay only from the project's start.
  void holdStart(int index, Moment start, Moment driven) {
    const Activity& activity = plan_.activities[index];
    const Element& task = reading_.origins[index].task;
    if (start <= driven && !backward_ && !activity.asLateAsPossible) return;
    const std::int64_t type = task.integer("ConstraintType").value_or(kAsSoonAsPossible);
    if (!backward_ && type == kAsSoonAsPossible && !waitsForOthers(index) &&
        activity.methods.front().duration > 0 &&
        driven == timing_.placed(activity, root_.date("StartDate").value_or(0)).begin) {
      task.set("LevelingDelay", std::to_string((start - driven) / kTick), taskOrder());
      task.set("LevelingDelayFormat", std::to_string(kElapsedDays), taskOrder());
      task.update("EarlyStart", formatDateTime(driven));
      return notes_.add("delayed tasks, held by a levelling delay", activity.id);
    }
    std::vector<std::pair<const char*, std::string>> values{
        {"ConstraintType", std::to_string(backward_ ? kMustStartOn : kStartNoEarlierThan)},
        {"ConstraintDate", formatDateTime(start)}};
    // The date that the constraint set for the finish stays in sight as a deadline.
    const auto latest = std::ranges::find_if(activity.constraints, isNotAfter);
    if (latest != activity.constraints.end() && !isGiven(task, "Deadline") && !backward_) {
      values.emplace_back("Deadline",
                          formatDateTime(latest->kind == Constraint::FinishNotAfter
                                             ? latest->date
                                             : timing_.placed(activity, latest->date).end));
    }
    hold(task, values);
    notes_.add(backward_ ? "tasks of a project that is scheduled from its finish, held by a "
                           "must-start-on constraint"
               : type == kAsSoonAsPossible
                   ? "delayed tasks, held by a start-no-earlier-than constraint"
                   : "tasks whose own constraint made way for a hold, and is kept in their notes",
               activity.id);
  }

  /// Project works them out again when it opens the file.
  void clearLateDates() {
    for (const Element& task : root_.child("Tasks").children("Task")) {
      if (isGiven(task, "ActualFinish")) continue;
      for (const char* field : {"LateStart", "LateFinish", "FreeSlack", "TotalSlack", "StartSlack",
                                "FinishSlack", "Critical", "OverAllocated"}) {
        if (const Element stale = task.child(field)) stale.remove();
      }
    }
    for (const Element& resource : root_.child("Resources").children("Resource")) {
      if (const Element stale = resource.child("OverAllocated")) stale.remove();
    }
  }

  void moveAssignments(const Origin& origin, const Activity& activity, Span dates) {
    for (const Element& assignment : origin.assignments) {
      if (isGiven(assignment, "ActualFinish")) continue;
      const auto known = std::ranges::find(origin.stints, assignment,
                                           [](const auto& entry) { return entry.first; });
      const Stint stint = known == origin.stints.end() ? Stint{} : known->second;
      const Span own = stint.datesIn(activity, dates, timing_);
      if (!isGiven(assignment, "ActualStart"))
        assignment.update("Start", formatDateTime(own.begin));
      if (activity.started()) assignment.update("Resume", formatDateTime(own.begin));
      assignment.update("Finish", formatDateTime(own.end));
      moveTimephasedWork(assignment, activity,
                         timing_.clock(activity.apart.empty() || !stint.calendar ? activity.calendar
                                                                                 : stint.calendar),
                         dates.begin, own.end);
    }
  }

  /// Every stretch keeps its distance in working time from the start of what remains of the task.
  /// Figures that then miss the assignment's finish were not used, and are left to Project to redo.
  static void moveTimephasedWork(const Element& assignment, const Activity& activity,
                                 const WorkClock& clock, Moment start, Moment finish) {
    std::vector<Element> stretches = assignment.children("TimephasedData");
    std::erase_if(stretches, [](const Element& data) {
      return parseNumber(data.text("Type")) != kRemainingWork;
    });
    const auto moved = [&](const Element& data, const char* field) {
      const std::optional<Moment> old = data.date(field);
      return old && activity.stored
                 ? clock.after(start,
                               std::max<Seconds>(0, clock.between(activity.stored->begin, *old)))
                 : start;
    };
    Moment last = start;
    for (const Element& data : stretches) {
      if (data.duration("Value") > 0) last = std::max(last, moved(data, "Finish"));
    }
    const bool fits =
        last <= finish && (clock.between(last, finish) == 0 || !isGiven(assignment, "Finish") ||
                           assignment.integer("ResourceUID") <= 0);
    for (const Element& data : stretches) {
      if (!fits) {
        data.remove();
        continue;
      }
      // Neighbouring stretches must not overlap, which an empty one at a shift's end would.
      const Moment begin = moved(data, "Start");
      data.set("Finish", formatDateTime(moved(data, "Finish")));
      data.set("Start", formatDateTime(data.duration("Value") > 0 ? clock.nextOpen(begin) : begin));
    }
  }

  void rollUp() {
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
        for (const Element& assignment : reading_.origins[index].assignments) {
          if (activity.stored != span && !isGiven(assignment, "ActualFinish"))
            stretch(assignment, *span);
        }
      }
      if (span) widen(activity.parent ? spans[*activity.parent] : whole, *span);
    }
    if (!whole) return;
    if (!backward_) root_.update("FinishDate", formatDateTime(whole->end));
    for (const Element& task : root_.child("Tasks").children("Task")) {
      if (!task.flag("IsNull") && isProjectRow(task)) updateSpan(task, *whole);
    }
  }

  Element root_;
  bool backward_ = !root_.flag("ScheduleFromStart", true);
  const Reading& reading_;
  const Plan& plan_;
  Notes& notes_;
  Timing timing_;
};

}  // namespace

void writeBack(const XmlDocument& document, const Reading& reading, const NewDates& dates,
               Notes& notes) {
  DateWriter(document, reading, notes).run(dates);
}

}  // namespace crewline::formats::planner::mspdi
