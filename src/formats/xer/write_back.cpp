#include "formats/xer/write_back.hpp"

#include <algorithm>

#include "formats/xer/calendars.hpp"
#include "formats/xer/holds.hpp"

namespace crewline::formats::planner::xer {
namespace {

/// What the tool's backward pass made of the old dates.
constexpr std::array kLateColumns{
    "late_start_date",    "late_end_date",     "rem_late_start_date", "rem_late_end_date",
    "total_float_hr_cnt", "free_float_hr_cnt", "remain_float_hr_cnt", "critical_flag",
    "float_path",         "float_path_order"};

class DateWriter {
 public:
  DateWriter(Document& document, const Reading& reading, const NewDates& dates, Notes& notes)
      : document_(document),
        reading_(reading),
        plan_(reading.plan),
        dates_(dates),
        notes_(notes),
        timing_(plan_),
        holds_(document) {}

  void run() {
    for (const auto& [row, calendar] : reading_.assumedCalendars) {
      row.set("clndr_data", formatCalendar(plan_.calendars[calendar]));
      notes_.add("calendars without working hours, given those that the dates assume",
                 row["clndr_id"]);
    }
    const std::vector<Moment> starts = recalculatedStarts(plan_, dates_);
    const NewDates spanned = spannedDates(plan_, dates_);
    const bool stale = movesAnything(plan_, dates_);
    for (int index = 0; index < std::ssize(reading_.origins); ++index) {
      const std::optional<Span>& dates = dates_[index] ? dates_[index] : spanned[index];
      if (!dates) continue;
      if (stale) clearLateDates(reading_.origins[index]);
      if (stale || dates_[index]) writeDates(index, *dates);
      const Activity& activity = plan_.activities[index];
      if (dates_[index] &&
          (dates->begin > starts[index] || (activity.asLateAsPossible && !activity.started())))
        hold(index, *dates);
    }
    for (const Row& project : document_.rows("PROJECT")) {
      const auto finish = finishes_.find(std::string(project["proj_id"]));
      if (stale && finish != finishes_.end()) project.update("scd_end_date", finish->second);
    }
  }

 private:
  static void clearLateDates(const Origin& origin) {
    for (const char* column : kLateColumns) {
      origin.task.clear(column);
      for (const Row& row : origin.assignments) row.clear(column);
    }
    if (origin.task["driving_path_flag"] == "Y") origin.task.set("driving_path_flag", "N");
  }

  static void writeSpan(const Row& row, Span dates, bool started) {
    row.update("restart_date", dates.begin);
    row.update("reend_date", dates.end);
    // P6 XML also has the dates that the tool shows.
    row.update("shown_end_date", dates.end);
    if (started) return;
    row.update("shown_start_date", dates.begin);
    row.update("target_start_date", dates.begin);
    row.update("target_end_date", dates.end);
  }

  void writeDates(int index, Span dates) {
    const Activity& activity = plan_.activities[index];
    const Origin& origin = reading_.origins[index];
    origin.task.set("early_start_date", formatDate(dates.begin));
    origin.task.set("early_end_date", formatDate(dates.end));
    writeSpan(origin.task, dates, activity.started());
    Moment& finish =
        finishes_.try_emplace(std::string(origin.task["proj_id"]), dates.end).first->second;
    finish = std::max(finish, dates.end);
    for (std::size_t at = 0; at < origin.assignments.size(); ++at) {
      const Row& row = origin.assignments[at];
      writeSpan(row, origin.stints[at].datesIn(activity, dates, timing_),
                !row["act_start_date"].empty());
    }
  }

  /// The hold is the primary constraint, since schedulers may heed the secondary in late dates
  /// only. An earliest date of the planner's is met by it, and a latest becomes the secondary.
  void hold(int index, Span dates) {
    const Activity& activity = plan_.activities[index];
    const Row& task = reading_.origins[index].task;
    if (activity.started()) {
      const std::string suspended = task["suspend_date"].empty()
                                        ? formatDate(activity.notBefore.value_or(plan_.start))
                                        : std::string(task["suspend_date"]);
      holds_.hold(task, {{"suspend_date", suspended}, {"resume_date", formatDate(dates.begin)}});
      return notes_.add("delayed activities that have begun, held by a resume date", activity.id);
    }
    std::vector<std::pair<std::string, std::string>> values{
        {"cstr_type", task["task_type"] == "TT_FinMile" ? "CS_MEOA" : "CS_MSOA"},
        {"cstr_date", formatDate(dates.begin)}};
    const std::string_view first = task["cstr_type"];
    const std::string_view second = task["cstr_type2"];
    if (!first.empty() && first != "CS_ALAP" && !first.ends_with('A') && !second.ends_with('B')) {
      const bool atStart = first.starts_with("CS_MSO") || first == "CS_MANDSTART";
      values.emplace_back("cstr_type2", atStart ? "CS_MSOB" : "CS_MEOB");
      values.emplace_back("cstr_date2", task["cstr_date"]);
    } else if (second == "CS_ALAP") {
      values.emplace_back("cstr_type2", "");
    }
    notes_.add(first.empty() ? "delayed activities, held by an on-or-after constraint"
                             : "activities whose own constraint made way for a hold, and is kept "
                               "in the user field \"Crewline hold\"",
               activity.id);
    holds_.hold(task, values);
  }

  Document& document_;
  const Reading& reading_;
  const Plan& plan_;
  const NewDates& dates_;
  Notes& notes_;
  Timing timing_;
  HoldWriter holds_;
  std::map<std::string, Moment> finishes_;  // By project.
};

}  // namespace

void writeBack(Document& document, const Reading& reading, const NewDates& dates, Notes& notes) {
  DateWriter(document, reading, dates, notes).run();
}

}  // namespace crewline::formats::planner::xer
