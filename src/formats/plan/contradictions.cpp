#include <algorithm>

#include "crewline/errors.hpp"
#include "formats/plan/demands.hpp"
#include "formats/plan/own_calendars.hpp"
#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {
namespace {

/// One forward pass over the links.
class ContradictionResolver {
 public:
  ContradictionResolver(Plan& plan, Notes& notes)
      : plan_(plan),
        notes_(notes),
        timing_(plan),
        order_(plan),
        earliest_(plan.activities.size(), Span{kFirstMoment, kFirstMoment}),
        immovable_(plan.activities.size()),
        delayable_(plan.activities.size()),
        dropped_(plan.dependencies.size()) {}

  std::vector<Span> run() && {
    for (const int index : order_.activities) {
      if (plan_.activities[index].scheduled()) settle(index);
    }
    const std::vector<Dependency> links = std::exchange(plan_.dependencies, {});
    for (std::size_t link = 0; link < links.size(); ++link) {
      if (!dropped_[link]) plan_.dependencies.push_back(links[link]);
    }
    return std::move(earliest_);
  }

 private:
  Span allowedBy(int link) {
    return timing_.earliest(plan_.dependencies[link], earliest_[plan_.dependencies[link].from]);
  }

  Span earliestOf(int index) {
    Span dates = timing_.earliest(plan_.activities[index]);
    for (const int link : order_.linksInto[index]) {
      if (!dropped_[link]) dates = laterOf(dates, allowedBy(link));
    }
    return dates;
  }

  void settle(int index) {
    Activity& activity = plan_.activities[index];
    if (plan_.lenient || activity.fixed) {
      overrideLinks(index);
      loosenMissedDates(activity, earliestOf(index).begin);
    }
    const bool pushable = std::ranges::any_of(order_.linksInto[index], [this](int link) {
      return !dropped_[link] && delayable_[plan_.dependencies[link].from];
    });
    if (!activity.levelled && !activity.fixed && !activity.started()) holdInPlace(index, pushable);
    const Span dates = earliest_[index] =
        activity.apart.empty() ? earliestOf(index) : earliestApart(index);
    if (dates.end >= kLastMoment) {
      throw InputError("task " + activity.id +
                       " cannot finish before the year 2200: its calendars have too little "
                       "working time in common, or the work before it is too long");
    }
    const auto settled = [this](int link) {
      return dropped_[link] || immovable_[plan_.dependencies[link].from];
    };
    const bool underWay = activity.started() && !activity.fixed &&
                          std::ranges::all_of(order_.linksInto[index], settled);
    if (underWay) activity.constraints.push_back({Constraint::StartNotAfter, dates.begin, true});
    immovable_[index] = underWay || activity.fixed;
    const bool crewed = !std::ranges::all_of(activity.methods, &std::vector<Assignment>::empty,
                                             &Method::assignments);
    delayable_[index] = !immovable_[index] && (pushable || (crewed && activity.levelled));
  }

  /// Adds what its assignments take from its earliest start, and from the stored one if the stored
  /// finish bears that out.
  Span earliestApart(int index) {
    Activity& activity = plan_.activities[index];
    const Method& usual = activity.methods.front();
    const Moment earliest = earliestOf(index).begin;
    const bool heldAtFinish =
        std::ranges::any_of(
            order_.linksInto[index],
            [this](int link) { return !arrivesAtStart(plan_.dependencies[link].type); }) ||
        std::ranges::count(activity.constraints, Constraint::FinishNotBefore, &Constraint::kind) >
            0;
    const WorkClock& clock = timing_.clock(activity.calendar);
    const Span stored = activity.stored.value_or(Span{});
    for (const Moment start : {earliest, clock.nextOpen(stored.begin)}) {
      if (start < earliest || start >= kLastMoment) continue;
      Method exact = exactMethod(activity, start, timing_);
      const bool borneOut = exact.duration == clock.between(start, stored.end);
      const bool fits =
          start == earliest ? !heldAtFinish || exact.duration >= usual.duration : borneOut;
      if (fits && (exact.duration != usual.duration || demandsOf(exact) != demandsOf(usual))) {
        activity.exactFrom[start] = std::move(exact);
      }
    }
    return timing_.placed(activity, earliest);
  }

  /// In the planner's tool a predecessor that is levelled still pushes it, so there the date is
  /// due.
  void holdInPlace(int index, bool pushable) {
    Activity& activity = plan_.activities[index];
    const Moment stored = activity.stored.value_or(Span{plan_.start, plan_.start}).begin;
    const Moment start = std::max(earliestOf(index).begin, timing_.placed(activity, stored).begin);
    activity.constraints.push_back({Constraint::StartNotBefore, start});
    activity.constraints.push_back({Constraint::StartNotAfter, start, !pushable,
                                    pushable ? std::optional(kFirmDateCost) : std::nullopt});
    notes_.add("tasks that are not to be levelled, which keep their dates", activity.id);
  }

  void overrideLinks(int index) {
    Activity& activity = plan_.activities[index];
    const Moment latest = timing_.mandatoryStart(activity, true);
    if (latest == kLastMoment || earliestOf(index).begin <= latest) return;
    for (const int link : order_.linksInto[index]) {
      dropped_[link] = allowedBy(link).begin > latest;
      if (dropped_[link]) {
        notes_.add("links that give way to a mandatory or manually set date",
                   labelOf(plan_, plan_.dependencies[link]));
      }
    }
    activity.constraints.push_back({Constraint::StartNotBefore, latest});
  }

  void loosenMissedDates(Activity& activity, Moment start) {
    for (Constraint& constraint : activity.constraints) {
      if (!isNotAfter(constraint) || constraint.lateCost ||
          timing_.latestStart(activity, constraint) >= start)
        continue;
      constraint.lateCost = kFirmDateCost;
      notes_.add("mandatory dates that cannot be met, taken as due dates", activity.id);
    }
  }

  Plan& plan_;
  Notes& notes_;
  Timing timing_;
  LinkOrder order_;
  std::vector<Span> earliest_;
  std::vector<bool> immovable_;
  std::vector<bool> delayable_;  // Levelling may move it, or something before it.
  std::vector<bool> dropped_;
};

}  // namespace

std::vector<Span> resolveContradictions(Plan& plan, Notes& notes) {
  return ContradictionResolver(plan, notes).run();
}

std::vector<Span> resolve(Plan& plan, Notes& notes) {
  tidy(plan, notes);
  plan.spanners = spannersOf(plan, notes);
  resolveSummaries(plan, notes);
  resolveProgress(plan, notes);
  return resolveContradictions(plan, notes);
}

}  // namespace crewline::formats::planner
