#include "analysis/critical_chain.hpp"

#include <algorithm>
#include <tuple>

#include "analysis/late_dates.hpp"

namespace crewline {
namespace {

/// Searches depth first, backwards from the finish.
class ChainFinder {
 public:
  ChainFinder(const Timetable& timetable, const std::vector<Time>& floats)
      : timetable_(timetable), floats_(floats), restraints_(timetable), reachedBy_(floats.size()) {}

  std::vector<ChainStep> find() && {
    std::vector<Cause> pending = lastTasks();
    std::optional<ChainStep> furthest;
    while (!pending.empty()) {
      const Cause cause = pending.back();
      pending.pop_back();
      if (reachedBy_[cause.holder]) continue;
      reachedBy_[cause.holder] = cause.step;
      std::vector<Cause> causes = restraints_.causesOf(cause.holder);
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

  [[nodiscard]] std::vector<ChainStep> chainFrom(ChainStep step) const {
    std::vector<ChainStep> chain;
    for (; step.task != kNobody; step = reachedBy_[step.task].value_or(ChainStep{kNobody})) {
      chain.push_back(step);
    }
    return chain;
  }

  const Timetable& timetable_;
  const std::vector<Time>& floats_;
  Restraints restraints_;
  std::vector<std::optional<ChainStep>> reachedBy_;  // By task, the step that it holds back.
};

}  // namespace

std::vector<ChainStep> criticalChain(const Timetable& timetable, const std::vector<Time>& floats) {
  if (timetable.finish == 0) return {};
  return ChainFinder(timetable, floats).find();
}

}  // namespace crewline
