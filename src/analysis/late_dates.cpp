#include "analysis/late_dates.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "analysis/spare.hpp"

namespace crewline {
namespace {

class Slider {
 public:
  explicit Slider(const Timetable& timetable) : timetable_(timetable), spare_(timetable) {
    spans_.reserve(timetable.bookings.size());
    for (const Booking& booking : timetable.bookings) spans_.push_back(booking.span);
  }

  std::vector<Span> slideAll() && {
    for (const int task : slidingOrder(timetable_)) slide(task);
    return std::move(spans_);
  }

 private:
  void slide(int task) {
    const Booking& booking = timetable_.bookings[task];
    Time start = booking.span.begin;
    std::optional<Time> next = nextInTime(task, start);
    if (!next) return;
    spare_.giveBack(booking, start);
    for (; next && hasRoom(booking, *next); next = nextInTime(task, start)) {
      const Time last = lastWithRoom(booking, *next, lastInTime(task, *next));
      start = booking.startUpTo(last, *next).value_or(*next);
    }
    spare_.take(booking, start);
    spans_[task] = booking.spanFrom(start);
  }

  /// Whether that start keeps the finish, the task's deadline and its links, and makes it no later
  /// than it is due.
  [[nodiscard]] bool isInTime(int task, Time start) const {
    const Booking& booking = timetable_.bookings[task];
    const Span span = booking.spanFrom(start);
    const Task& rules = timetable_.project.tasks[task];
    const Time due = std::max(booking.span.end, rules.due.value_or(span.end));
    if (span.end > std::min({timetable_.finish, due, rules.deadline.value_or(due)})) return false;
    return std::all_of(booking.ties.begin(), booking.ties.end(), [&](int link) {
      const Tie& tie = timetable_.ties[link];
      if (tie.from == tie.to) return false;
      return tie.from == task ? tie.holds(span, spans_[tie.to]) : tie.holds(spans_[tie.from], span);
    });
  }

  [[nodiscard]] std::optional<Time> nextInTime(int task, Time start) const {
    const auto next = timetable_.bookings[task].startFrom(start + 1, timetable_.finish);
    return next && isInTime(task, *next) ? next : std::nullopt;
  }

  /// Within one step of the duration both ends only move later, so bisection finds the last.
  [[nodiscard]] Time lastInTime(int task, Time start) const {
    Time tooLate = std::min(timetable_.bookings[task].stepAround(start).end, timetable_.finish + 1);
    while (start + 1 < tooLate) {
      const Time middle = std::midpoint(start, tooLate);
      (isInTime(task, middle) ? start : tooLate) = middle;
    }
    return start;
  }

  [[nodiscard]] bool hasRoom(const Booking& booking, Time start) const {
    return std::none_of(booking.needs.begin(), booking.needs.end(), [&](const Need& need) {
      return spare_.shortageAt(booking, need, start).has_value();
    });
  }

  /// How far towards `last` it gets before the end of one of its needs meets a shortage.
  [[nodiscard]] Time lastWithRoom(const Booking& booking, Time start, Time last) const {
    const WorkingTime& open = *booking.open;
    const Time duration = booking.durationAt(start);
    for (const Need& need : booking.needs) {
      const Time worked = std::min(need.worked.end, duration);
      if (worked <= need.worked.begin) continue;
      const auto endFrom = [&](Time time) {
        return open.timeAfter(open.openBefore(time) + worked);
      };
      if (const auto period =
              spare_.firstShortage(booking, need, {endFrom(start), endFrom(last)})) {
        last = open.openPeriod(open.openBefore(*period) - worked);
      }
    }
    return last;
  }

  const Timetable& timetable_;
  Spare spare_;
  std::vector<Span> spans_;
};

}  // namespace

std::vector<int> slidingOrder(const Timetable& timetable) {
  const std::vector<Booking>& bookings = timetable.bookings;
  std::vector<int> byFinish(bookings.size());
  std::iota(byFinish.begin(), byFinish.end(), 0);
  const auto key = [&](int task) {
    return std::tuple(bookings[task].span.end, bookings[task].span.begin, task);
  };
  std::sort(byFinish.begin(), byFinish.end(), [&](int a, int b) { return key(a) > key(b); });

  std::vector<int> order;
  std::vector<bool> seen(bookings.size());
  std::vector<std::pair<int, std::size_t>> path;  // Each a task, and how many ties it has followed.
  const auto visit = [&](int task) {
    if (!seen[task]) path.emplace_back(task, 0);
    seen[task] = true;
  };
  for (const int root : byFinish) {
    for (visit(root); !path.empty();) {
      const auto [task, followed] = path.back();
      if (followed < bookings[task].ties.size()) {
        ++path.back().second;
        visit(timetable.ties[bookings[task].ties[followed]].to);
      } else {
        order.push_back(task);
        path.pop_back();
      }
    }
  }
  return order;
}

std::vector<Span> lateDates(const Timetable& timetable) {
  return Slider(timetable).slideAll();
}

}  // namespace crewline
