#include "formats/xer/write_back.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"
#include "formats/xer/calendars.hpp"

namespace crewline::formats::planner::xer {
namespace {

bool shareResource(const Activity& first, const Activity& second) {
  const std::vector<Assignment>& a = first.methods.front().assignments;
  const std::vector<Assignment>& b = second.methods.front().assignments;
  return std::ranges::find_first_of(a, b, {}, &Assignment::resource, &Assignment::resource) !=
         a.end();
}

class DateWriter {
 public:
  DateWriter(Document& document, const Reading& reading, const NewDates& dates, Notes& notes)
      : document_(document),
        reading_(reading),
        plan_(reading.plan),
        dates_(dates),
        notes_(notes),
        timing_(plan_),
        successors_(plan_.activities.size()) {
    for (const Dependency& link : plan_.dependencies) successors_[link.from].push_back(link.to);
    for (const Row& row : document.rows("TASKPRED")) {
      lastLinkId_ =
          std::max(lastLinkId_, std::llround(parseNumber(row["task_pred_id"]).value_or(0)));
    }
  }

  void run() {
    for (const auto& [row, calendar] : reading_.assumedCalendars) {
      row.set("clndr_data", formatCalendar(plan_.calendars[calendar]));
      notes_.add("calendars without working hours, given those that the dates assume",
                 row["clndr_id"]);
    }
    const std::vector<Moment> starts = recalculatedStarts(plan_, dates_);
    for (int index = 0; index < std::ssize(dates_); ++index) {
      const std::optional<Span>& dates = dates_[index];
      if (!dates) continue;
      writeDates(index, *dates);
      if (reading_.origins[index].task["cstr_type"] == "CS_ALAP") {
        notes_.add("as-late-as-possible activities, which rescheduling may move later",
                   plan_.activities[index].id);
      }
      if (dates->begin > starts[index]) hold(index, *dates);
    }
  }

 private:
  static void writeSpan(const Row& row, Span dates, bool started) {
    row.update("restart_date", dates.begin);
    row.update("reend_date", dates.end);
    if (started) return;
    row.update("target_start_date", dates.begin);
    row.update("target_end_date", dates.end);
  }

  void writeDates(int index, Span dates) {
    const Activity& activity = plan_.activities[index];
    const Origin& origin = reading_.origins[index];
    origin.task.set("early_start_date", formatDate(dates.begin));
    origin.task.set("early_end_date", formatDate(dates.end));
    writeSpan(origin.task, dates, activity.started());
    const WorkClock& clock = timing_.clock(activity.calendar);
    for (const Row& row : origin.assignments) {
      const Assignment part = assignmentOf(row, activity.methods.front().duration);
      const Moment joins =
          std::min(dates.end, clock.nextOpen(clock.after(dates.begin, part.delay)));
      const Moment leaves = part.length ? clock.after(joins, *part.length) : dates.end;
      writeSpan(row, {joins, leaves}, !row["act_start_date"].empty());
    }
  }

  void hold(int index, Span dates) {
    const Activity& activity = plan_.activities[index];
    const Row& task = reading_.origins[index].task;
    if (!activity.started() && task["cstr_type"].empty()) {
      task.set("cstr_type", task["task_type"] == "TT_FinMile" ? "CS_MEOA" : "CS_MSOA");
      task.set("cstr_date", formatDate(dates.begin));
      notes_.add("delayed activities, held by an on-or-after constraint", activity.id);
    } else if (const std::optional<Dependency> link = holdingLink(index, dates.begin)) {
      addLink(*link);
      notes_.add("delayed activities that have begun or have a constraint, held by a new link",
                 plan_.activities[link->from].id + " -> " + activity.id);
    } else {
      notes_.add("delayed activities that nothing can hold, which rescheduling will move earlier",
                 activity.id);
    }
  }

  /// The activities from which a new link to `index` would close a loop or repeat a link.
  [[nodiscard]] std::vector<bool> barredPredecessors(int index) const {
    std::vector<bool> barred(successors_.size());
    barred[index] = true;
    for (std::vector<int> open{index}; !open.empty();) {
      const int at = open.back();
      open.pop_back();
      for (const int next : successors_[at]) {
        if (!barred[next]) open.push_back(next);
        barred[next] = true;
      }
    }
    for (const Dependency& link : plan_.dependencies) {
      if (link.to == index && link.type == LinkType::FinishStart) barred[link.from] = true;
    }
    return barred;
  }

  /// A link that drives the activity to `start`: at best from one that hands a resource over.
  std::optional<Dependency> holdingLink(int index, Moment start) {
    const Activity& activity = plan_.activities[index];
    if (activity.started() && !activity.retainsLogic) return std::nullopt;
    const std::vector<bool> barred = barredPredecessors(index);
    const std::string_view project = reading_.origins[index].task["proj_id"];
    std::optional<Dependency> best;
    std::tuple<bool, bool, Seconds> bestRank;
    for (int from = 0; from < std::ssize(dates_); ++from) {
      const std::optional<Span>& before = dates_[from];
      if (!before || barred[from] || before->end > start) continue;
      const bool apart = !shareResource(plan_.activities[from], activity);
      if (best && apart > std::get<0>(bestRank)) continue;
      const bool foreign = reading_.origins[from].task["proj_id"] != project;
      if (foreign && reading_.origins[index].ignoresOtherProjects) continue;
      Dependency link{.from = from, .to = index, .calendar = reading_.lagCalendar(from, index)};
      if (timing_.earliest(link, *before).begin != start) {
        link.lag = timing_.clock(link.calendar).between(before->end, start);
      }
      const std::tuple rank(apart, foreign && link.lag > 0, link.lag);
      if ((!best || rank < bestRank) && timing_.earliest(link, *before).begin == start) {
        best = link;
        bestRank = rank;
      }
    }
    return best;
  }

  void addLink(const Dependency& link) {
    const Row& first = reading_.origins[link.from].task;
    const Row& second = reading_.origins[link.to].task;
    const Row row = document_.append("TASKPRED");
    row.set("task_pred_id", std::to_string(++lastLinkId_));
    row.set("task_id", second["task_id"]);
    row.set("pred_task_id", first["task_id"]);
    row.set("proj_id", second["proj_id"]);
    row.set("pred_proj_id", first["proj_id"]);
    row.set("pred_type", "PR_FS");
    row.setHours("lag_hr_cnt", link.lag);
    successors_[link.from].push_back(link.to);
  }

  Document& document_;
  const Reading& reading_;
  const Plan& plan_;
  const NewDates& dates_;
  Notes& notes_;
  Timing timing_;
  std::vector<std::vector<int>> successors_;
  long long lastLinkId_ = 0;
};

}  // namespace

void writeBack(Document& document, const Reading& reading, const NewDates& dates, Notes& notes) {
  DateWriter(document, reading, dates, notes).run();
}

}  // namespace crewline::formats::planner::xer
