#pragma once

#include <vector>

#include "analysis/spare.hpp"
#include "analysis/timetable.hpp"

namespace crewline {

/// What stops a task from taking the previous start that its calendar allows.
enum class Restraint {
  Nothing,
  FirstStart,  ///< There is no earlier one.
  Release,
  LongerEarlier,  ///< It would take so much longer that it finished too late.
  Shortage,       ///< A resource has too little capacity then.
  Link,           ///< A link with the task before it in the chain.
  Handover,       ///< The task before it in the chain holds a resource that it needs.
};

struct ChainStep {
  int task = 0;
  Restraint restraint = Restraint::Nothing;
  int subject = 0;  ///< The link for `Link`; the resource for `Shortage` and `Handover`.
  bool operator==(const ChainStep&) const = default;
};

constexpr int kNobody = -1;

/// A restraint on `step.task`, and the task behind it if there is one.
struct Cause {
  ChainStep step;
  int holder = kNobody;
};

/// Finds why the tasks of a schedule start no sooner.
class Restraints {
 public:
  explicit Restraints(const Timetable& timetable) : timetable_(timetable), spare_(timetable) {}

  /// Links come first.
  std::vector<Cause> causesOf(int task);

 private:
  void addHolders(int task, const Need& need, Time earlier, std::vector<Cause>& causes) const;

  const Timetable& timetable_;
  Spare spare_;
};

}  // namespace crewline
