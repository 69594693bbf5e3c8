#include "engines/branch_price/branch_price.hpp"

#include <algorithm>
#include <string>

#include "bounds/quick_bound.hpp"
#include "engines/branch_price/start_tree.hpp"
#include "engines/heuristic/workers.hpp"
#include "model/settings.hpp"

namespace crewline::engine {
namespace branch_price {
namespace {

Configuration configurationFrom(Settings& settings) {
  const bool ours = settings.choice("preset", "default", {"default", "published"}) == "default";
  // In the order of the enumeration.
  const std::vector<std::string> rules{"half", "one", "earliest", "latest", "switch", "split"};
  const std::string rule = settings.choice("branching", ours ? "split" : "switch", rules);
  return {.heuristics = settings.flag("heuristic", ours),
          .branching =
              static_cast<Branching>(std::find(rules.begin(), rules.end(), rule) - rules.begin()),
          .staticReduction = settings.flag("static-reduction", true),
          .dynamicReduction = settings.flag("dynamic-reduction", true),
          .propagation = settings.flag("propagation", ours),
          .linkCuts = settings.flag("link-cuts", false),
          .integerMaster = settings.flag("integer-master", true),
          .quickPricing = settings.flag("quick-pricing", ours),
          .treeBytes =
              static_cast<std::size_t>(settings.number("memory", 1024, 0, 1 << 20) * (1 << 20))};
}

/// Works on the first schedule for a while, or until done(work so far) holds. That is asked ever
/// more rarely, so it may take a share of the work.
template <typename Done>
void improveFirstSchedule(Search& search, Done&& done) {
  constexpr Work kWorkPerTask = 2 * kWorkPerMillisecond;
  const Work most = std::min(search.instance().taskCount() * kWorkPerTask, kWorkPerSecond);
  const std::unique_ptr<Worker> improvement = improvementWorker(search, search.setup().seed);
  for (Work spent = 0; spent < most && !search.over() && !done(spent);) {
    const Work slice = std::min(kWorkPerMillisecond + spent, most - spent);
    if (!improvement->run(slice)) return;
    spent += slice;
  }
}

void searchStarts(Search& search, const Configuration& configuration) {
  const Instance& instance = search.instance();
  const auto horizon = [&] {
    return static_cast<Time>(std::min<Cost>(search.best(), instance.horizon));
  };
  const auto requireRoom = [&](Cost periods) {
    if (const auto excess = StartTable::excess(instance, static_cast<Time>(periods))) {
      refuse("branch-price", *excess);
    }
  };
  const Cost least = quickBound(instance);
  if (configuration.propagation) search.raiseBound(least);
  if (configuration.heuristics) findFirstSchedule(search);
  if (search.settled()) return countClosed(search, Means::QuickBound);
  // No better schedule can bring the size below this, so the refusal need not wait for one.
  if (least != kNoCost) requireRoom(least);

  Effort effort(search);
  SerialSchedules schedules(search, effort);
  if (!configuration.heuristics) {
    schedules.offerPublished();
  } else if (search.best() == kNoCost) {
    improveFirstSchedule(search, [&](Work) { return search.best() != kNoCost; });
  }
  if (search.settled()) return countClosed(search, Means::QuickBound);
  if (search.over()) return;
  requireRoom(horizon());
  StartTree tree(search, configuration, horizon(), effort, schedules);
  if (configuration.heuristics) {
    improveFirstSchedule(search, [&](Work spent) { return tree.refutesRoot(spent / 2); });
  }
  tree.run();
}

}  // namespace
}  // namespace branch_price

Engine branchPriceEngine(const Instance& instance, Settings& settings) {
  const branch_price::Configuration configuration = branch_price::configurationFrom(settings);
  if (instance.goal != Goal::Makespan) refuse("branch-price", "the resource_cost objective");
  return [configuration](Search& search) {
    search.addStat("nodes", 0);
    search.addStat("columns", 0);
    branch_price::searchStarts(search, configuration);
    // The search ended before the root's relaxation did, so its own bound is all there is.
    if (!search.stats().contains("root_bound")) {
      const Cost bound = std::min<Cost>(search.bound(), search.instance().horizon + 1);
      search.setStat("root_bound", static_cast<double>(bound * search.instance().timeUnit));
    }
  };
}

}  // namespace crewline::engine
