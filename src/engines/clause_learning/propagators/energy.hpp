#pragma once

#include <vector>

#include "engines/clause_learning/core/propagator.hpp"
#include "instance/instance.hpp"
#include "instance/lanes.hpp"

namespace crewline::engine::clause_learning {

/// Energetic reasoning on one resource: the work that tasks must do within a window, in whichever
/// of their modes does least there, fits the capacity, or raises it. It takes all windows from an
/// earliest start to a latest finish, eight at a time, and counts time in the resource's open
/// periods.
///
/// The timetable alone is complete, so this may skip its turn, and does so the more often the less
/// it finds.
class Energy : public Propagator {
 public:
  /// The most for the horizon, for the capacity times it, and for all tasks' work together.
  static constexpr Cost kLargest = 30'000;

  struct Option {
    Lit chosen;
    int amount;    ///< Held in each of its working periods; may be 0.
    int duration;  ///< It covers at least this many open periods in a row.
  };
  struct User {
    Term start;
    Term finish;
    std::vector<Option> options;
  };

  /// `openBefore` gives, for each time up to the horizon, the open periods before it.
  Energy(Term capacity, std::vector<User> users, std::vector<int> openBefore);

  [[nodiscard]] std::vector<Trigger> triggers() const override;
  bool propagate(Trail& trail, std::span<const int> woken) override;
  void explain(const Trail& trail, Lit lit, Reason reason, int before,
               std::vector<Lit>& because) override;

 private:
  enum Step : int { kFail, kRaiseCapacity, kDenyMode, kPushStart, kPullFinish, kStepCount };

  /// Open periods [begin, end).
  struct Window {
    int begin;
    int end;
  };
  /// A user in one of the modes left to it.
  struct Shape {
    Lit chosen;
    int amount;
    int duration;
    int earliestEnd;
    int latestBegin;

    [[nodiscard]] int leastWork(Window window) const;
  };
  /// A user's place in `shapes_`.
  struct Range {
    int user;
    int first;
    int end;
    Window window;
  };
  struct Share {
    Range range;
    int work;
    int age;
  };

  void collect(const Trail& trail);
  bool scan(Trail& trail);
  bool scanBlock(Trail& trail, int begin, ShortLanes ends, int capacity);
  bool filter(Trail& trail, const Range& range, Window window, int available);
  [[nodiscard]] Reason reasonFor(Step step, int user, Window window) const {
    return reason(user * kStepCount + step, window.begin << 16 | window.end);
  }
  Share shareBefore(const Trail& trail, int user, Window window, int before, Lit assumed,
                    Step step);
  void explainShare(const Trail& trail, const Share& share, Window window, Step step, int before,
                    std::vector<Lit>& because) const;

  Term capacity_;
  std::vector<User> users_;
  std::vector<int> openBefore_;
  std::vector<Time> firstTime_;  // By count of open periods, the first time with that many before.

  std::vector<Shape> shapes_;
  std::vector<Range> ranges_;
  std::vector<int> begins_;
  std::vector<int> ends_;
  std::vector<ShortLanes> works_;  // By range.
  std::vector<Share> shares_;
  int rest_ = 0;
  double pause_ = 0;
};

}  // namespace crewline::engine::clause_learning
