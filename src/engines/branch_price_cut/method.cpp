#include "engines/branch_price_cut/method.hpp"

#include <algorithm>

#include "model/settings.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

constexpr double kEndlessSeconds = 1e6;

/// `names` are in the order of the enumeration.
template <typename Choice>
void readChoice(Settings& settings, const std::string& key, const std::vector<std::string>& names,
                Choice& choice) {
  const std::string name = settings.choice(key, names[static_cast<int>(choice)], names);
  choice = static_cast<Choice>(std::ranges::find(names, name) - names.begin());
}

void readEffort(Settings& settings, const std::string& key, Work& effort) {
  const double seconds = static_cast<double>(effort) / kWorkPerSecond;
  effort = static_cast<Work>(settings.number(key, seconds, 0, kEndlessSeconds) * kWorkPerSecond);
}

}  // namespace

Method Method::read(Settings& settings) {
  Method method;
  if (settings.choice("preset", "default", {"default", "published"}) == "published") {
    method.propagation = Propagation::EdgeFinding;
    method.sweep = false;
    method.periodLp = false;
    method.onePerShift = false;
    method.linksInPricing = false;
    method.smoothing = 0;
    method.pricingEffort = method.nodeEffort = static_cast<Work>(kEndlessSeconds * kWorkPerSecond);
    method.cutsOnFinish = false;
  }
  readChoice(settings, "propagation", {"links", "edge-finding", "energetic"}, method.propagation);
  method.levelling = settings.flag("levelling", method.levelling);
  method.nodeHeuristics = settings.flag("node-heuristics", method.nodeHeuristics);
  method.groupSize = static_cast<int>(settings.integer("ready-group", method.groupSize, 1, 20));
  method.sweep = settings.flag("sweep", method.sweep);
  method.sweepBytes = settings.integer("sweep-memory", method.sweepBytes >> 20, 0, 1 << 20) << 20;
  method.periodLp = settings.flag("period-lp", method.periodLp);
  method.onePerShift = settings.flag("one-per-shift", method.onePerShift);
  method.linksInPricing = settings.flag("links-in-pricing", method.linksInPricing);
  method.smoothing = settings.number("smoothing", method.smoothing, 0, 0.99);
  readEffort(settings, "pricing-effort", method.pricingEffort);
  readEffort(settings, "node-effort", method.nodeEffort);
  readChoice(settings, "cuts", {"off", "greedy", "best"}, method.separation);
  method.cutTolerance = settings.number("cut-tolerance", method.cutTolerance, 1e-4, 1);
  readChoice(settings, "cuts-from", {"fixed-capacities", "root"}, method.cutsFromRoot);
  readChoice(settings, "cuts-on", {"start", "finish"}, method.cutsOnFinish);
  method.nodeLimit = settings.integer("node-limit", method.nodeLimit, 1, kNoCost);
  method.treeBytes =
      static_cast<std::size_t>(settings.number("memory", 1024, 0, 1 << 20) * (1 << 20));
  return method;
}

}  // namespace crewline::engine::branch_price_cut
