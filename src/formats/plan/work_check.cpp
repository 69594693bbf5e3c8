#include <fmt/format.h>

#include "formats/plan/demands.hpp"
#include "formats/plan/resolve.hpp"

namespace crewline::formats::planner {

void checkWork(const Plan& plan, const std::vector<Span>& earliest, Notes& notes) {
  std::vector<double> planned(plan.resources.size());
  for (std::size_t index = 0; index < plan.activities.size(); ++index) {
    const Activity& activity = plan.activities[index];
    if (!activity.scheduled()) continue;
    const auto exact = activity.exactFrom.find(earliest[index].begin);
    for (const auto& [resource, demand] :
         demandsOf(exact == activity.exactFrom.end() ? activity.methods.front() : exact->second)) {
      for (std::size_t step = 0; step + 1 < demand.size(); ++step) {
        planned[resource] += inUnits(demand[step].value) *
                             static_cast<double>(demand[step + 1].from - demand[step].from);
      }
    }
  }
  Timing timing(plan);
  for (const Spanner& spanner : plan.spanners) {
    const Activity& activity = plan.activities[spanner.activity];
    if (activity.methods.empty()) continue;
    const Span span = spanOf(spanner, plan.start, [&](Terminal end) {
      return end.atStart ? earliest[end.activity].begin : earliest[end.activity].end;
    });
    const auto length =
        static_cast<double>(timing.clock(activity.calendar).between(span.begin, span.end));
    for (const auto& [resource, demand] : demandsOf(activity.methods.front()))
      planned[resource] += inUnits(peakOf(demand)) * length;
  }
  // Files round their units and hours.
  constexpr double kNoise = 0.005;
  for (std::size_t index = 0; index < planned.size(); ++index) {
    const std::optional<double> stated = plan.resources[index].statedWork;
    if (!stated || std::abs(planned[index] - *stated) <= kNoise * *stated + kMinute) continue;
    notes.add("resources whose planned work is not the file's remaining work",
              fmt::format("{} has {:.1f} h for {:.1f} h", plan.resources[index].id,
                          planned[index] / kHour, *stated / kHour));
  }
}

}  // namespace crewline::formats::planner
