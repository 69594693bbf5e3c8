#include <algorithm>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"

namespace crewline::formats::planner {
namespace {

class AnchorFinder {
 public:
  AnchorFinder(const Plan& plan, Notes& notes)
      : plan_(plan),
        notes_(notes),
        links_(plan.activities.size()),
        children_(plan.activities.size() + 1) {
    for (const Dependency& link : plan.dependencies) {
      for (const int end : {link.from, link.to}) {
        if (plan.activities[end].kind == Activity::Effort) links_[end].push_back(&link);
      }
    }
    for (int index = 0; index < std::ssize(plan.activities); ++index) {
      const Activity& activity = plan.activities[index];
      if (activity.scheduled() || activity.kind == Activity::Summary)
        children_[activity.parent.value_or(root())].push_back(index);
    }
  }

  Spanner spannerOf(int index) {
    Spanner spanner{index, anchorsOf({index, true}), anchorsOf({index, false})};
    const auto isPast = [this](Terminal end) {
      const Activity& anchor = plan_.activities[end.activity];
      return end.atStart ? anchor.started() : anchor.actualFinish.has_value();
    };
    if (plan_.activities[index].started() || std::ranges::any_of(spanner.from, isPast))
      spanner.from.clear();
    std::erase_if(spanner.to, isPast);
    return spanner;
  }

 private:
  [[nodiscard]] int root() const { return static_cast<int>(plan_.activities.size()); }

  /// The ends of scheduled activities that one end of a spanning one follows.
  std::vector<Terminal> anchorsOf(Terminal own) {
    std::vector<Terminal> anchors;
    std::set<std::pair<int, bool>> seen;
    for (std::vector<Terminal> open{own}; !open.empty();) {
      const Terminal at = open.back();
      open.pop_back();
      if (!seen.emplace(at.activity, at.atStart).second) continue;
      const Activity& activity = plan_.activities[at.activity];
      if (activity.scheduled()) anchors.push_back(at);
      if (activity.kind == Activity::Summary || activity.kind == Activity::Overhead) {
        const int heading =
            activity.kind == Activity::Summary ? at.activity : activity.parent.value_or(root());
        for (const int child : children_[heading]) open.push_back({child, at.atStart});
      }
      for (const Dependency* link : links_[at.activity]) {
        const Terminal tail{link->from, leavesFromStart(link->type), at.lag + link->lag,
                            link->calendar};
        const Terminal head{link->to, arrivesAtStart(link->type), at.lag - link->lag,
                            link->calendar};
        if ((link->to == at.activity ? head : tail).atStart != at.atStart) continue;
        open.push_back(link->to == at.activity ? tail : head);
        if (link->lag != 0 && at.activity == own.activity && !activity.methods.empty()) {
          notes_.add(
              "lags of level-of-effort activities, not counted in when they hold their resources",
              labelOf(plan_, *link));
        }
      }
    }
    std::ranges::sort(anchors, {}, &Terminal::activity);
    return anchors;
  }

  const Plan& plan_;
  Notes& notes_;
  std::vector<std::vector<const Dependency*>> links_;  // By level-of-effort activity.
  std::vector<std::vector<int>> children_;
};

/// By activity, its turn if all were done one at a time, and each spanner as briefly as can be.
std::vector<int> serialTurns(const Plan& plan, const std::vector<Spanner*>& spanners,
                             const LinkOrder& order) {
  constexpr int kUnseen = -1;
  std::vector<int> turns(plan.activities.size(), kUnseen);
  std::vector<int> within(turns.size(), kUnseen);  // The spanner that it would be part of.
  int next = 0;
  for (const Spanner* spanner : spanners) {
    std::vector<int> needed;
    const auto need = [&](int activity) {
      if (turns[activity] != kUnseen) return;
      turns[activity] = 0;
      needed.push_back(activity);
    };
    for (const Terminal end : spanner->to) need(end.activity);
    for (std::size_t at = 0; at < needed.size(); ++at) {
      for (const int link : order.linksInto[needed[at]]) need(plan.dependencies[link].from);
    }
    std::ranges::sort(needed, {}, [&](int activity) { return order.places[activity]; });
    for (const Terminal end : spanner->from) within[end.activity] = spanner->activity;
    for (const int activity : needed) {
      for (const int link : order.linksInto[activity]) {
        if (within[plan.dependencies[link].from] == spanner->activity)
          within[activity] = spanner->activity;
      }
    }
    std::ranges::stable_partition(
        needed, [&](int activity) { return within[activity] != spanner->activity; });
    for (const int activity : needed) turns[activity] = next++;
  }
  for (const int activity : order.activities) {
    if (turns[activity] == kUnseen) turns[activity] = next++;
  }
  return turns;
}

/// By activity, whether it or something after it has a date that must hold.
std::vector<bool> urgentActivities(const Plan& plan, const LinkOrder& order) {
  std::vector<bool> urgent(plan.activities.size());
  for (auto index = order.activities.rbegin(); index != order.activities.rend(); ++index) {
    const auto holds = [](const Constraint& one) { return isNotAfter(one) && !one.lateCost; };
    if (!urgent[*index] && std::ranges::none_of(plan.activities[*index].constraints, holds))
      continue;
    urgent[*index] = true;
    for (const int link : order.linksInto[*index]) urgent[plan.dependencies[link].from] = true;
  }
  return urgent;
}

/// The least limit, in percent, in any working time from `begin` on.
Amount leastLimit(const PlanResource& resource, Moment begin, const WorkClock& clock) {
  const std::vector<Availability>& steps = resource.availability;
  double least = steps.back().units;
  for (std::size_t step = 0; step + 1 < steps.size(); ++step) {
    if (clock.between(std::max(begin, steps[step].from), steps[step + 1].from) > 0)
      least = std::min(least, steps[step].units);
  }
  return inPercent(least);
}

}  // namespace

std::vector<Spanner> spannersOf(const Plan& plan, Notes& notes) {
  std::vector<Spanner> spanners;
  std::optional<AnchorFinder> finder;
  std::size_t anchors = 0;
  for (int index = 0; index < std::ssize(plan.activities); ++index) {
    const Activity& activity = plan.activities[index];
    const bool spans = activity.kind == Activity::Effort || activity.kind == Activity::Overhead ||
                       (activity.kind == Activity::Summary && !activity.methods.empty());
    if (!spans || activity.actualFinish) continue;
    if (!finder) finder.emplace(plan, notes);
    Spanner spanner = finder->spannerOf(index);
    anchors += spanner.from.size() + spanner.to.size();
    if (anchors > kMostLinks) {
      throw InputError(
          "summary and level-of-effort activities span over 5,000,000 ends of tasks in all");
    }
    if (!spanner.to.empty()) {
      spanners.push_back(std::move(spanner));
    } else if (!activity.methods.empty()) {
      notes.add(
          "summary and level-of-effort activities with no unfinished work to span, whose resources "
          "are not counted",
          activity.id);
    }
  }
  return spanners;
}

// A spanner is levelled only where a schedule is sure to exist with it: one that does all
// activities in turn, in which those that cannot wait are taken to be there from the start.
void resolveSpanners(Plan& plan, const std::vector<Span>& earliest, Notes& notes) {
  const auto timeOf = [&](Terminal end) {
    return end.atStart ? earliest[end.activity].begin : earliest[end.activity].end;
  };
  std::vector<Spanner*> spanners;
  std::map<const Spanner*, Span> dates;
  for (Spanner& spanner : plan.spanners) {
    if (plan.activities[spanner.activity].methods.empty() || !spanner.unlevelled.empty()) continue;
    spanners.push_back(&spanner);
    dates[&spanner] = spanOf(spanner, plan.start, timeOf);
  }
  if (spanners.empty()) return;
  std::ranges::stable_sort(spanners, {}, [&](const Spanner* one) {
    return std::pair(dates[one].end, -dates[one].begin);
  });
  const LinkOrder order(plan);
  const std::vector<int> turns = serialTurns(plan, spanners, order);
  const std::vector<bool> urgent = urgentActivities(plan, order);
  const auto capped = [&](int resource, const Steps& demand) {
    const std::vector<Availability>& steps = plan.resources[resource].availability;
    return steps.empty()
               ? 0
               : std::min(peakOf(demand),
                          inPercent(std::ranges::max(steps, {}, &Availability::units).units));
  };
  std::vector<std::vector<Holding>> held(plan.resources.size());
  std::vector<std::vector<Holding>> atOnce(held.size());  // Urgent work, on its earliest dates.
  for (std::size_t index = 0; index < turns.size(); ++index) {
    if (!plan.activities[index].scheduled()) continue;
    for (const auto& [resource, demand] : demandsOf(plan.activities[index].methods.front())) {
      const Span turn{turns[index] + 1, turns[index] + 2};
      (urgent[index] ? atOnce : held)[resource].push_back(
          {urgent[index]
               ? Span{earliest[index].begin - plan.start, earliest[index].end - plan.start}
               : turn,
           capped(resource, demand)});
    }
  }
  for (std::size_t resource = 0; resource < held.size(); ++resource)
    held[resource].push_back({{0, 1}, peakOf(loadOf(atOnce[resource]))});
  Timing timing(plan);
  for (Spanner* spanner : spanners) {
    const Activity& activity = plan.activities[spanner->activity];
    Span span = spanOf(*spanner, 0,
                       [&](Terminal end) { return turns[end.activity] + (end.atStart ? 1 : 2); });
    if (std::ranges::any_of(spanner->from, [&](Terminal end) { return urgent[end.activity]; }))
      span.begin = 0;
    for (const auto& [resource, demand] : demandsOf(activity.methods.front())) {
      const Holding own{span, capped(resource, demand)};
      if (own.amount == 0) continue;
      const Amount limit = leastLimit(plan.resources[resource], dates[spanner].begin,
                                      timing.clock(activity.calendar));
      std::vector<Holding> met{own};
      for (const Holding& other : held[resource]) {
        const Span both{std::max(span.begin, other.span.begin), std::min(span.end, other.span.end)};
        if (both.begin < both.end) met.push_back({both, other.amount});
      }
      if (peakOf(loadOf(met)) <= limit) {
        held[resource].push_back(own);
        continue;
      }
      spanner->unlevelled.insert(resource);
      notes.add(
          "summary and level-of-effort activities that overload a resource with the work they "
          "span, counted but not levelled",
          activity.id + " on " + plan.resources[resource].id);
    }
  }
}

}  // namespace crewline::formats::planner
