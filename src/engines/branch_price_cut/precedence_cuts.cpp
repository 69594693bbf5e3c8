#include "engines/branch_price_cut/precedence_cuts.hpp"

#include <algorithm>
#include <cmath>

#include "lp/lp.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// The weaker arc that replaces the tail's finish by its start plus its shortest remaining way.
Arc fromStart(const ShiftModel& model, const Domain& domain, Arc arc) {
  if (arc.fromEnd == End::Start) return arc;
  Time shortest = model.horizon;
  for (const int way : model.waysOf(arc.from)) {
    if (!domain.starts[way].empty()) shortest = std::min(shortest, model.ways[way].duration);
  }
  arc.fromEnd = End::Start;
  arc.lag += shortest;
  return arc;
}

PrecedenceCut greedyCut(const Arc& arc, const std::vector<Smear>& smears) {
  const double tail = meanOf(smears[arc.from], arc.fromEnd);
  const double head = meanOf(smears[arc.to], arc.toEnd) - arc.lag;
  return {arc, static_cast<Time>(std::ceil((tail + head) / 2 - kLpTolerance))};
}

/// Only the tail's own times need trying: between them, a later time never lowers the left side.
PrecedenceCut bestCut(const Arc& arc, const std::vector<Smear>& smears) {
  PrecedenceCut best{arc};
  double most = 0;
  for (const Fraction& fraction : smears[arc.from]) {
    const PrecedenceCut cut{arc, fraction.at(arc.fromEnd)};
    const double side = cut.leftSide(smears);
    if (side <= most) continue;
    most = side;
    best = cut;
  }
  return best;
}

}  // namespace

double meanOf(const Smear& smear, End end) {
  double mean = 0;
  for (const Fraction& fraction : smear) mean += fraction.weight * fraction.at(end);
  return mean;
}

double PrecedenceCut::leftSide(const std::vector<Smear>& smears) const {
  double side = 0;
  for (const Fraction& tail : smears[arc.from]) {
    if (tail.at(arc.fromEnd) >= time) side += tail.weight;
  }
  for (const Fraction& head : smears[arc.to]) {
    if (head.at(arc.toEnd) < time + arc.lag) side += head.weight;
  }
  return side;
}

std::vector<PrecedenceCut> separateCuts(const ShiftModel& model, const Domain& domain,
                                        const std::vector<Smear>& smears, const Method& method) {
  std::vector<PrecedenceCut> cuts;
  if (method.separation == Separation::None) return cuts;
  for (const Arc& link : model.instance.arcs) {
    if (link.lag < -model.horizon) continue;
    const Arc arc = method.cutsOnFinish ? link : fromStart(model, domain, link);
    const PrecedenceCut cut =
        method.separation == Separation::BestPoint ? bestCut(arc, smears) : greedyCut(arc, smears);
    if (cut.leftSide(smears) > 1 + method.cutTolerance) cuts.push_back(cut);
  }
  return cuts;
}

}  // namespace crewline::engine::branch_price_cut
