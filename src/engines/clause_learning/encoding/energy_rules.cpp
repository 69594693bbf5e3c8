#include <algorithm>

#include "engines/clause_learning/encoding/encoding.hpp"
#include "engines/clause_learning/propagators/energy.hpp"
#include "instance/amounts.hpp"
#include "instance/timing.hpp"

namespace crewline::engine::clause_learning {
namespace {

void addEnergy(Encoding& encoding, int index) {
  constexpr std::size_t kMostUsers = 200;  // A run grows with the cube of this.
  const Instance& instance = encoding.instance;
  const Resource& resource = instance.resources[index];
  const Term capacity =
      encoding.peaks.empty() ? Term{kZero, resource.mostCapacity()} : encoding.peaks[index];
  const Cost open = openPeriods(instance, resource.calendar, 0, encoding.horizon);

  std::vector<Energy::User> users;
  Cost work = 0;
  Cost together = 0;
  for (const TaskVariables& task : encoding.tasks) {
    Energy::User user{task.start, task.finish};
    Cost mostWork = 0;
    Amount mostAmount = 0;
    for (const auto& [mode, number, chosen] : task.modes.options()) {
      const bool unbroken = !mode->pausable || mode->calendar == resource.calendar;
      const Amount amount = unbroken ? heldThroughout(*mode, index) : 0;
      user.options.push_back({chosen, amount, amount > 0 ? mode->duration : 0});
      mostWork = std::max(mostWork, Cost{amount} * mode->duration);
      mostAmount = std::max(mostAmount, amount);
    }
    work += mostWork;
    together += mostAmount;
    if (mostWork > 0) users.push_back(std::move(user));
  }
  const Trail& trail = encoding.solver.trail;
  if (together <= trail.lower(capacity) || users.size() > kMostUsers) return;
  if (std::max(work, open * trail.upper(capacity)) > Energy::kLargest) return;

  std::vector<int> openBefore(encoding.horizon + 1);
  for (Time time = 0; time <= encoding.horizon; ++time) {
    openBefore[time] = openPeriods(instance, resource.calendar, 0, time);
  }
  encoding.solver.addPropagator(
      std::make_unique<Energy>(capacity, std::move(users), std::move(openBefore)));
}

}  // namespace

void encodeEnergy(Encoding& encoding) {
  if (encoding.horizon > Energy::kLargest) return;
  for (int resource = 0; resource < encoding.instance.resourceCount(); ++resource) {
    addEnergy(encoding, resource);
  }
}

}  // namespace crewline::engine::clause_learning
