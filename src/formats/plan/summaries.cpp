#include <algorithm>

#include "crewline/errors.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {
namespace {

/// Above this many pairs, a link between two summaries goes through one added milestone.
constexpr std::size_t kMostDirectLinks = 64;

class SummaryResolver {
 public:
  SummaryResolver(Plan& plan, Notes& notes)
      : plan_(plan), notes_(notes), members_(plan.activities.size()) {
    for (int index = 0; index < std::ssize(plan.activities); ++index) {
      const Activity& activity = plan.activities[index];
      if (activity.kind == Activity::External) members_[index] = {index};
      if (!activity.scheduled()) continue;
      for (std::optional<int> at = index; at; at = plan.activities[*at].parent) {
        members_[*at].push_back(index);
      }
    }
  }

  void run() {
    for (int index = 0; index < std::ssize(members_); ++index) {
      if (plan_.activities[index].kind == Activity::Summary) handDownConstraints(index);
    }
    for (const Dependency& link : std::exchange(plan_.dependencies, {})) handDown(link);
  }

 private:
  /// A summary starts with its first member and finishes with its last. A rule that any one member
  /// could meet goes to the one that does so in the stored dates.
  std::vector<int> bearers(int index, bool atStart, bool binding) {
    const std::vector<int>& all = members_[index];
    if (binding || all.size() < 2) return all;
    notes_.add("summaries with a rule that was applied to their first or last task only",
               plan_.activities[index].id);
    const auto rank = [&](int member) {
      const Activity& activity = plan_.activities[member];
      const Span dates = activity.stored.value_or(Span{kLastMoment, kFirstMoment});
      return atStart ? std::pair(activity.actualStart.value_or(dates.begin), member)
                     : std::pair(-dates.end, -member);
    };
    return {std::ranges::min(all, {}, rank)};
  }

  void handDownConstraints(int summary) {
    for (const Constraint& constraint : plan_.activities[summary].constraints) {
      const Constraint::Kind kind = constraint.kind;
      const bool atStart = kind == Constraint::StartNotBefore || kind == Constraint::StartNotAfter;
      const bool binding = kind == Constraint::StartNotBefore || kind == Constraint::FinishNotAfter;
      if (kind == Constraint::FinishNotAfter && constraint.lateCost) {
        const Activity& heading = plan_.activities[summary];
        plan_.dueFinishes.push_back(
            {heading.id, heading.name, constraint.date, *constraint.lateCost, members_[summary]});
        continue;
      }
      for (const int member : bearers(summary, atStart, binding)) {
        // A member sits at its summary's last date only if its own links put it there.
        plan_.activities[member].constraints.push_back(
            {kind, constraint.date, false, constraint.lateCost});
      }
    }
  }

  [[nodiscard]] bool holds(int summary, int index) const {
    auto above = plan_.activities[index].parent;
    while (above && *above != summary) above = plan_.activities[*above].parent;
    return above.has_value();
  }

  void handDown(const Dependency& link) {
    if (holds(link.from, link.to) || holds(link.to, link.from)) {
      notes_.add("links between a summary and its own task, which were ignored",
                 labelOf(plan_, link));
      return;
    }
    const std::vector<int> first =
        bearers(link.from, leavesFromStart(link.type), !leavesFromStart(link.type));
    const std::vector<int> second =
        bearers(link.to, arrivesAtStart(link.type), arrivesAtStart(link.type));
    if (first.size() < 2 || second.size() < 2 || first.size() * second.size() <= kMostDirectLinks) {
      connect(first, second, link);
      return;
    }
    const int joint = static_cast<int>(plan_.activities.size());
    const std::string label = labelOf(plan_, link);
    plan_.activities.push_back({.id = label, .name = "Link " + label, .methods = {Method{}}});
    connect(first, {joint}, link);
    connect({joint}, second, {});
  }

  void connect(const std::vector<int>& first, const std::vector<int>& second, Dependency link) {
    if (plan_.dependencies.size() + first.size() * second.size() > kMostLinks) {
      throw InputError("the links, applied to the tasks of summaries, number over 5,000,000");
    }
    for (const int from : first) {
      for (const int to : second) {
        link.from = from;
        link.to = to;
        plan_.dependencies.push_back(link);
      }
    }
  }

  Plan& plan_;
  Notes& notes_;
  std::vector<std::vector<int>> members_;  // By activity: itself, or all that is beneath it.
};

}  // namespace

void resolveSummaries(Plan& plan, Notes& notes) {
  SummaryResolver(plan, notes).run();
}

}  // namespace crewline::formats::planner
