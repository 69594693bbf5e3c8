#include <algorithm>

#include "formats/plan/resolve.hpp"
#include "formats/plan/timing.hpp"

namespace crewline::formats::planner {
namespace {

class ProgressResolver {
 public:
  ProgressResolver(Plan& plan, Notes& notes) : plan_(plan), notes_(notes), timing_(plan) {}

  void run() {
    for (Activity& activity : plan_.activities) {
      if (activity.scheduled()) keepRemainder(activity);
    }
    for (const Dependency& link : std::exchange(plan_.dependencies, {})) keepRemainder(link);
  }

 private:
  void keepRemainder(Activity& activity) {
    if (activity.actualFinish) {
      activity.kind = Activity::Work;
      activity.methods = {Method{}};
      activity.constraints = {{Constraint::StartNotBefore, *activity.actualFinish}};
      activity.apart.clear();
      activity.stored.reset();
      activity.fixed = false;
    } else if (activity.fixed && activity.stored) {
      pin(activity, *activity.stored);
    } else if (activity.actualStart) {
      std::erase_if(activity.constraints, [](const Constraint& constraint) {
        return constraint.kind == Constraint::StartNotBefore ||
               constraint.kind == Constraint::StartNotAfter;
      });
    }
  }

  void pin(Activity& activity, Span stored) {
    const Span dates = laterOf(stored, {plan_.start, plan_.start});
    activity.kind = Activity::Work;
    activity.notBefore.reset();
    activity.apart.clear();
    if (activity.methods.size() == 1 && stored.begin < stored.end) {
      Method& method = activity.methods.front();
      method.duration = timing_.clock(activity, method).between(dates.begin, dates.end);
      if (timing_.placed(activity, dates.begin) != dates) {  // Set outside its working time.
        activity.calendar.reset();
        method.duration = timing_.clock(activity, method).between(dates.begin, dates.end);
      }
    }
    const Moment start = timing_.placed(activity, dates.begin).begin;
    std::erase_if(activity.constraints, [](const Constraint& one) { return !one.lateCost; });
    for (Constraint& due : activity.constraints) due.beatsLinks = false;
    activity.constraints.push_back({Constraint::StartNotBefore, start});
    activity.constraints.push_back({Constraint::StartNotAfter, start, true});
  }

  /// The date of one end, if no schedule can change it and its task cannot stand for it.
  [[nodiscard]] std::optional<Moment> knownDate(const Activity& activity, bool atStart) const {
    if (atStart && activity.actualStart) return activity.actualStart;
    if (activity.actualFinish || !activity.stored) return activity.actualFinish;
    const Moment stored = atStart ? activity.stored->begin : activity.stored->end;
    const bool past = activity.fixed && stored < plan_.start;
    return past || activity.kind == Activity::External ? std::optional(stored) : std::nullopt;
  }

  void keepRemainder(Dependency link) {
    const Activity& first = plan_.activities[link.from];
    Activity& second = plan_.activities[link.to];
    if (!second.scheduled()) return;
    const std::optional<Moment> known = knownDate(first, leavesFromStart(link.type));
    const bool reached =
        arrivesAtStart(link.type) ? second.started() : second.actualFinish.has_value();
    if (reached && !second.retainsLogic) {
      if (!known) notes_.add("links that progress has overtaken, ignored", labelOf(plan_, link));
      return;
    }
    if (known && !second.fixed && !second.actualFinish) addDates(link, *known, second);
    if (!first.scheduled()) return;
    if (known) {
      if (leavesFromStart(link.type) && !plan_.linksFollowRemainder) return;
      link.lag = second.actualFinish ? 0 : remainingLag(link, *known);
      link.maxLag.reset();
    }
    if (plan_.lenient) {
      addInWorkingTime(link);
    } else {
      plan_.dependencies.push_back(link);
    }
  }

  void addDates(const Dependency& link, Moment known, Activity& successor) {
    const WorkClock& clock = timing_.clock(link.calendar);
    const bool atStart = arrivesAtStart(link.type);
    successor.constraints.push_back(
        {atStart ? Constraint::StartNotBefore : Constraint::FinishNotBefore,
         clock.after(known, link.lag)});
    if (link.maxLag) {
      successor.constraints.push_back(
          {atStart ? Constraint::StartNotAfter : Constraint::FinishNotAfter,
           clock.after(known, *link.maxLag)});
    }
  }

  Seconds remainingLag(const Dependency& link, Moment known) {
    if (link.lag <= 0) return link.lag;
    const Moment now =
        std::max({known, plan_.start, plan_.activities[link.from].notBefore.value_or(known)});
    return std::max<Seconds>(0, link.lag - timing_.clock(link.calendar).between(known, now));
  }

  /// Whether the link could ask for a finish in a pause, and can go to the start instead.
  [[nodiscard]] bool mayEndInPause(const Dependency& link) const {
    const Activity& first = plan_.activities[link.from];
    const Activity& second = plan_.activities[link.to];
    if (arrivesAtStart(link.type) || link.maxLag || !second.calendar) return false;
    const Method& method = second.methods.front();
    const auto hasCalendar = [this](const Assignment& assignment) {
      return plan_.resources[assignment.resource].calendar.has_value();
    };
    const bool aligned = link.lag != 0 ? link.calendar == second.calendar
                                       : link.type == LinkType::FinishFinish &&
                                             first.calendar == second.calendar &&
                                             first.methods.front().duration > 0;
    return !aligned && second.methods.size() == 1 && second.apart.empty() && method.duration > 0 &&
           std::ranges::none_of(method.assignments, hasCalendar);
  }

  /// To a planning tool, finishing on Friday evening meets a link that asks for Monday morning.
  /// Where that can happen, the link goes to the start instead, less the duration. A lag on another
  /// calendar first leads to a milestone.
  void addInWorkingTime(Dependency link) {
    if (mayEndInPause(link)) {
      if (link.lag != 0) {
        const int joint = static_cast<int>(plan_.activities.size());
        const std::string label = labelOf(plan_, link);
        plan_.activities.push_back(
            {.id = label,
             .name = "Lag " + label,
             .methods = {Method{}},
             .asLateAsPossible = plan_.activities[link.from].asLateAsPossible});
        plan_.dependencies.push_back({link.from,
                                      joint,
                                      linkBetween(leavesFromStart(link.type), true),
                                      link.lag,
                                      {},
                                      link.calendar});
        link.from = joint;
      }
      const Activity& second = plan_.activities[link.to];
      link.type = linkBetween(leavesFromStart(link.type), true);
      link.lag = -second.methods.front().duration;
      link.calendar = second.calendar;
    }
    plan_.dependencies.push_back(link);
  }

  Plan& plan_;
  Notes& notes_;
  Timing timing_;
};

}  // namespace

void resolveProgress(Plan& plan, Notes& notes) {
  ProgressResolver(plan, notes).run();
}

}  // namespace crewline::formats::planner
