#include "formats/tables/layout/progress_reader.hpp"

#include <algorithm>
#include <cmath>

#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {

ProgressReader::ProgressReader(const Book& book, const NumberReader& numbers, const TimeRules& time,
                               const planner::Plan& plan, planner::Notes& notes)
    : numbers_(numbers), time_(time), plan_(plan), notes_(notes) {
  for (const Entry& entry : book.entries({Field::Percent}))
    fractions_ = fractions_ && roughNumber(entry.text()) <= 1.0;
}

std::optional<double> ProgressReader::shareDone(const Entry& entry) const {
  if (!entry.given()) return std::nullopt;
  const std::string& text = entry.text();
  const bool percent = text.ends_with('%');
  const std::optional<double> number =
      roughNumber(strip(std::string_view(text).substr(0, text.size() - (percent ? 1 : 0))));
  if (!number || *number < 0 || *number > 100)
    entry.fail(inQuotes(text) + " is not a percentage from 0 to 100");
  return percent || !fractions_ ? *number / 100 : *number;
}

/// From its own column, or as Primavera marks it in that of the plan: "01-Mar-27 A".
std::optional<Seconds> ProgressReader::actual(const Record& record, bool atStart,
                                              const planner::Activity& activity) const {
  const Entry own = record[atStart ? Field::ActualStart : Field::ActualFinish];
  if (own.given() && std::ranges::any_of(own.text(), isDigit)) {
    const Seconds moment = atStart ? time_.beginning(own) : time_.end(own);
    // A whole day counts from its first work to its last.
    const Seconds rounded =
        atStart ? time_.after(moment, planner::kTick, activity.calendar) - planner::kTick
                : time_.after(time_.after(moment, -planner::kTick, activity.calendar),
                              planner::kTick, activity.calendar);
    return std::abs(rounded - moment) < planner::kDay ? rounded : moment;
  }
  const Entry planned = record[atStart ? Field::Start : Field::Finish];
  if (!planned.text().ends_with(" A")) return std::nullopt;
  if (activity.stored) return atStart ? activity.stored->begin : activity.stored->end;
  return atStart ? time_.beginning(planned) : time_.end(planned);
}

void ProgressReader::keepRemainder(const Record& record, std::optional<double> done,
                                   planner::Activity& activity) const {
  const Entry remaining = record[Field::Remaining];
  const Seconds whole = activity.methods.front().duration;
  const Seconds step = time_.dated() ? planner::kMinute : planner::kHour;
  for (planner::Method& method : activity.methods) {
    const double left =
        static_cast<double>(method.duration) * (1 - done.value_or(0)) / static_cast<double>(step);
    if (done) method.duration = static_cast<Seconds>(std::ceil(left - 1e-6)) * step;
    if (!remaining.given()) continue;
    Length length = numbers_.length(remaining, record[Field::Unit]);
    // A heading often names the unit once, over the first column of durations.
    if (const Column* first = record[Field::Duration].column; !length.hasUnit && first != nullptr)
      length = numbers_.length({remaining.sheet, remaining.row, first, remaining.cell});
    method.duration = time_.seconds(remaining, length);
    if (method.duration < 0)
      remaining.fail(inQuotes(remaining.text()) + " is not a duration of 0 or more");
  }
  if (!activity.actualStart || !time_.dated()) return;
  const Seconds left = activity.methods.front().duration;
  Seconds resumes =
      time_.after(*activity.actualStart, std::max<Seconds>(0, whole - left), activity.calendar);
  if (!remaining.given() && !done) {
    // All that is known is when it began, so it has run since then.
    const Seconds run = std::clamp<Seconds>(
        time_.workIn({*activity.actualStart, plan_.start}, activity.calendar), 0, whole);
    activity.methods.front().duration -= run;
  }
  if (time_.hasStatusDate()) resumes = std::max(*activity.actualStart, plan_.start);
  activity.notBefore = resumes;
  if (activity.stored)
    activity.stored->begin =
        std::min(activity.stored->end, std::max(activity.stored->begin, resumes));
}

void ProgressReader::apply(const TaskRows& task, planner::Activity& activity) const {
  const Record& record = task.modes.front();
  std::optional<double> done = shareDone(record[Field::Percent]);
  if (done == 0) done.reset();
  const Span planned = activity.stored.value_or(Span{plan_.start, plan_.start});
  activity.actualStart = actual(record, true, activity);
  activity.actualFinish = actual(record, false, activity);
  if (activity.actualFinish && done && *done < 1) {
    notes_.add("tasks with an actual finish but not complete, taken as under way", task.id);
    activity.actualFinish.reset();
  }
  const Seconds whole = activity.methods.front().duration;
  if (done && !activity.actualStart)
    activity.actualStart = record[Field::Start].given() && !activity.stored
                               ? time_.beginning(record[Field::Start])
                               : planned.begin;
  if (done != 1 && !activity.actualFinish) keepRemainder(record, done, activity);
  const bool spent =
      whole > 0 && activity.methods.front().duration == 0 && record[Field::Remaining].given();
  if ((done == 1 || spent) && !activity.actualFinish) {
    activity.actualFinish =
        activity.stored ? planned.end
        : activity.actualStart > plan_.start
            ? time_.after(activity.actualStart.value_or(0), whole, activity.calendar)
            : plan_.start;
    if (time_.hasStatusDate())
      activity.actualFinish = std::min(activity.actualFinish.value_or(0), plan_.start);
  }
  if (activity.actualFinish)
    activity.actualStart =
        std::min(activity.actualStart.value_or(planned.begin), *activity.actualFinish);
  if (!activity.started()) return;
  activity.retainsLogic = true;
  notes_.add(
      time_.hasStatusDate() || !time_.dated()
          ? "tasks that have begun, of which only what remains is planned"
          : R"(tasks that have begun, which go on from where their own dates reach; --start DATE or a row "Status date" plans what remains from that day)",
      task.id);
}

}  // namespace crewline::formats::tables
