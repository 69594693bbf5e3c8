#include "analysis/critical_chain.hpp"

#include <algorithm>
#include <tuple>

#include "analysis/late_dates.hpp"
#include "analysis/spare.hpp"

namespace crewline {
namespace {

constexpr int kNobody = -1;

/// A restraint on `step.task`, and the task behind it if there is one.
struct Cause {
  ChainStep step;
  int holder = kNobody;
};

/// Searches depth first, backwards from the finish.
class ChainFinder {
 public:
  ChainFinder(const Timetable& timetable, const std::vector<Time>& floats)
      : timetable_(timetable), floats_(floats), spare_(timetable), reachedBy_(floats.size()) {}

  std::vector<ChainStep> find() && {
    std::vector<Cause> pending = lastTasks();
    std::optional<ChainStep> furthest;
    while (!pending.empty()) {
      const Cause cause = pending.back();
      pending.pop_back();
      if (reachedBy_[cause.holder]) continue;
      reachedBy_[cause.holder] = cause.step;
      std::vector<Cause> causes = causesOf(cause.holder);
      const auto outside = [](const Cause& one) { return one.holder == kNobody; };
      if (const auto root = std::find_if(causes.begin(), causes.end(), outside);
          root != causes.end()) {
        return chainFrom(root->step);
      }
      if (!furthest || startOf(cause.holder) < startOf(furthest->task)) {
        furthest = causes.empty() ? ChainStep{cause.holder} : causes.front().step;
      }
      std::erase_if(causes, [&](const Cause& one) { return reachedBy_[one.holder].has_value(); });
      sortBestLast(causes);
      pending.insert(pending.end(), causes.begin(), causes.end());
    }
    return furthest ? chainFrom(*furthest) : std::vector<ChainStep>{};
  }

 private:
  [[nodiscard]] Time startOf(int task) const { return timetable_.bookings[task].span.begin; }

  /// The tasks that end the schedule, a closing milestone last so that it is tried first.
  [[nodiscard]] std::vector<Cause> lastTasks() const {
    std::vector<Cause> last;
    for (const int task : slidingOrder(timetable_)) {
      if (timetable_.bookings[task].span.end == timetable_.finish) {
        last.push_back({{kNobody}, task});
      }
    }
    std::reverse(last.begin(), last.end());
    return last;
  }

  void sortBestLast(std::vector<Cause>& causes) const {
    const auto key = [&](const Cause& cause) {
      return std::tuple(floats_[cause.holder], cause.step.restraint, startOf(cause.holder));
    };
    std::stable_sort(causes.begin(), causes.end(),
                     [&](const Cause& a, const Cause& b) { return key(a) > key(b); });
  }

  std::vector<Cause> causesOf(int task) {
    const Booking& booking = timetable_.bookings[task];
    const Task& rules = timetable_.project.tasks[task];
    const std::optional<Time> earlier = booking.startUpTo(booking.span.begin - 1, 0);
    if (!earlier) return {{{task, Restraint::FirstStart}}};
    if (*earlier < rules.release) return {{{task, Restraint::Release}}};
    const Span span = booking.spanFrom(*earlier);
    if (span.end > std::min(timetable_.finish, rules.deadline.value_or(timetable_.finish))) {
      return {{{task, Restraint::LongerEarlier}}};
    }
    std::vector<Cause> causes;
    for (const int link : booking.ties) {
      const Tie& tie = timetable_.ties[link];
      const auto spanOf = [&](int end) {
        return end == task ? span : timetable_.bookings[end].span;
      };
      if (!tie.holds(spanOf(tie.from), spanOf(tie.to))) {
        causes.push_back({{task, Restraint::Link, link}, tie.otherThan(task)});
      }
    }
    spare_.giveBack(booking, booking.span.begin);
    for (const Need& need : booking.needs) addHolders(task, need, *earlier, causes);
    spare_.take(booking, booking.span.begin);
    return causes;
  }

  /// Adds those who hold the resource when it would be short, and let go before the task gets it.
  void addHolders(int task, const Need& need, Time earlier, std::vector<Cause>& causes) const {
    const Booking& booking = timetable_.bookings[task];
    const std::optional<Time> period = spare_.shortageAt(booking, need, earlier);
    if (!period) return;
    const WorkingTime& open = *booking.open;
    const Time served =
        open.openPeriod(open.openBefore(booking.span.begin) + open.openIn(earlier, *period));
    const std::vector<Holding>& holdings = timetable_.holdings[need.resource];
    auto holding = std::partition_point(holdings.begin(), holdings.end(), [&](const Holding& one) {
      return one.span.end <= *period;
    });
    for (; holding != holdings.end() && holding->span.end <= served; ++holding) {
      if (holding->task == task || holding->span.begin > *period) continue;
      causes.push_back({{task, Restraint::Handover, need.resource}, holding->task});
    }
    if (causes.empty()) causes.push_back({{task, Restraint::Shortage, need.resource}});
  }

  [[nodiscard]] std::vector<ChainStep> chainFrom(ChainStep step) const {
    std::vector<ChainStep> chain;
    for (; step.task != kNobody; step = reachedBy_[step.task].value_or(ChainStep{kNobody})) {
      chain.push_back(step);
    }
    return chain;
  }

  const Timetable& timetable_;
  const std::vector<Time>& floats_;
  Spare spare_;
  std::vector<std::optional<ChainStep>> reachedBy_;  // By task, the step that it holds back.
};

}  // namespace

std::vector<ChainStep> criticalChain(const Timetable& timetable, const std::vector<Time>& floats) {
  if (timetable.finish == 0) return {};
  return ChainFinder(timetable, floats).find();
}

}  // namespace crewline
