#include "report/curve_verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/crews.hpp"
#include "report/labels.hpp"

namespace crewline::report {

std::vector<const TradeoffPoint*> pricedPoints(const Tradeoff& curve) {
  std::vector<const TradeoffPoint*> priced;
  for (const TradeoffPoint& point : curve.points) {
    if (point.result.objective) priced.push_back(&point);
  }
  return priced;
}

double totalCost(const Tradeoff& curve, const TradeoffPoint& point) {
  return static_cast<double>(point.result.objective.value_or(0)) +
         curve.downtimeCost.value_or(0) * static_cast<double>(point.horizon);
}

Verdict curveVerdict(const Project& project, const Tradeoff& curve) {
  const std::vector<const TradeoffPoint*> priced = pricedPoints(curve);
  Verdict verdict(project, curve.status);
  if (curve.status == Status::Infeasible) {
    verdict.headline = "No horizon in the range has a schedule";
    verdict.sentences = {
        "This is proven. Solving the project for one horizon names the rules in conflict."};
    return verdict;
  }
  if (priced.empty()) return verdictWithoutSchedule(project, {.status = Status::Unknown});
  const auto costOf = [&](const TradeoffPoint& point) {
    return costLabel(project, point.result.objective.value_or(0));
  };
  const auto by = [&](const TradeoffPoint& point) { return finishLabel(project, point.horizon); };
  const TradeoffPoint& first = *priced.front();
  const TradeoffPoint& last = *priced.back();
  verdict.headline =
      priced.size() == 1
          ? fmt::format("The crews cost {} to finish by {}, and no later horizon shown lowers that",
                        costOf(first), by(first))
          : fmt::format("The crews cost {} to finish by {}, and {} by {}", costOf(first), by(first),
                        costOf(last), by(last));
  verdict.figures = {{"Shortest horizon", by(first), "crews cost " + costOf(first)},
                     {"Lowest crew cost", costOf(last), "to finish by " + by(last)}};
  if (curve.cheapest) {
    const TradeoffPoint& best = curve.points.at(*curve.cheapest);
    const std::string total = costLabel(project, totalCost(curve, best));
    verdict.sentences.push_back(verdict.headline + '.');
    verdict.headline = fmt::format("The cheapest horizon{} is {}",
                                   curve.status == Status::Optimal ? "" : " found", by(best));
    verdict.sentences.insert(
        verdict.sentences.begin(),
        fmt::format(
            "Crews and downtime then cost {} together, with downtime at {} for each period{}.",
            total, costLabel(project, curve.downtimeCost.value_or(0)),
            project.timeline ? " of " + elapsedLabel(project, 1) : ""));
    verdict.figures.push_back({"Lowest total", total, "crews cost " + costOf(best)});
  }
  const auto proven = std::count_if(priced.begin(), priced.end(), [](const TradeoffPoint* point) {
    return point->result.status == Status::Optimal;
  });
  verdict.sentences.emplace_back(
      curve.status == Status::Optimal
          ? "The whole curve is proven."
          : "The curve is not wholly proven: cheaper crews or a shorter horizon may exist.");
  explainCrewCost(verdict, project);
  verdict.figures.push_back({"Proven points", fmt::format("{} of {}", proven, priced.size()),
                             "no cheaper crews exist there"});
  return verdict;
}

}  // namespace crewline::report
