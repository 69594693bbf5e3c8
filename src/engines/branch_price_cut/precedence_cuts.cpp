#include "engines/branch_price_cut/precedence_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "lp/lp.hpp"

namespace crewline::engine::branch_price_cut {
namespace {

/// The weaker arc that replaces the tail's finish by its start plus its shortest remaining way.
Arc fromStart(const ShiftModel& model, const Domain& domain, Arc arc) {
  if (arc.fromEnd == End::Start || arc.calendar != kNoCalendar) return arc;
  Time shortest = model.horizon;
  for (const int way : model.waysOf(arc.from)) {
    if (!domain.starts[way].empty()) shortest = std::min(shortest, model.ways[way].duration);
  }
  arc.fromEnd = End::Start;
  arc.lag += shortest;
  return arc;
}

/// The most violated of the cuts that it is shown.
class CutChoice {
 public:
  CutChoice(const Instance& instance, const std::vector<Smear>& smears, const Method& method)
      : instance_(instance), smears_(smears), method_(method), most_(1 + method.cutTolerance) {}

  /// For the arc between one part of its tail and one of its head.
  void consider(const Arc& arc, int from, int to) {
    if (method_.separation == Separation::GreedyPoint) {
      const double tail = meanOf(smears_[from], arc.fromEnd);
      const double head = meanOf(smears_[to], arc.toEnd) - arc.lag;
      const double middle = std::clamp<double>((tail + head) / 2, 0, instance_.horizon);
      return tryAt(arc, from, to, static_cast<Time>(std::ceil(middle - kLpTolerance)));
    }
    // Only the tail's own times need trying: between them, a later time never lowers the left side.
    for (const Fraction& fraction : smears_[from]) tryAt(arc, from, to, fraction.at(arc.fromEnd));
  }

  std::optional<PrecedenceCut> best;

 private:
  void tryAt(const Arc& arc, int from, int to, Time time) {
    const PrecedenceCut cut{{from, arc.fromEnd, time},
                            {to, arc.toEnd, earliestHead(instance_, arc, time)}};
    const double side = cut.leftSide(smears_);
    if (side <= most_) return;
    most_ = side;
    best = cut;
  }

  const Instance& instance_;
  const std::vector<Smear>& smears_;
  const Method& method_;
  double most_;
};

}  // namespace

double meanOf(const Smear& smear, End end) {
  double mean = 0;
  for (const Fraction& fraction : smear) mean += fraction.weight * fraction.at(end);
  return mean;
}

std::vector<Smear> byTask(const Decomposition& layout, const std::vector<Smear>& smears) {
  std::vector<Smear> merged(layout.model.taskCount());
  for (int part = 0; part < layout.partCount(); ++part) {
    const int task = layout.parts[part].task;
    for (Fraction fraction : smears[part]) {
      fraction.weight /= static_cast<double>(layout.partsOf(task).size());
      merged[task].push_back(fraction);
    }
  }
  return merged;
}

double PrecedenceCut::leftSide(const std::vector<Smear>& smears) const {
  double side = 0;
  for (const Fraction& fraction : smears[tail.part]) {
    if (fraction.at(tail.end) >= tail.time) side += fraction.weight;
  }
  for (const Fraction& fraction : smears[head.part]) {
    if (fraction.at(head.end) < head.time) side += fraction.weight;
  }
  return side;
}

std::vector<PrecedenceCut> separateCuts(const Decomposition& layout, const Domain& domain,
                                        const std::vector<Smear>& smears, const Method& method) {
  const ShiftModel& model = layout.model;
  std::vector<PrecedenceCut> cuts;
  if (method.separation == Separation::None) return cuts;
  for (const Arc& link : model.instance.arcs) {
    if (link.lag < -model.horizon) continue;
    const Arc arc = method.cutsOnFinish ? link : fromStart(model, domain, link);
    CutChoice choice(model.instance, smears, method);
    for (const int from : layout.partsOf(arc.from)) {
      for (const int to : layout.partsOf(arc.to)) choice.consider(arc, from, to);
    }
    if (choice.best) cuts.push_back(*choice.best);
  }
  for (int from = 0; from < layout.partCount(); ++from) {
    const int task = layout.parts[from].task;
    for (const int to : layout.partsOf(task)) {
      CutChoice choice(model.instance, smears, method);
      if (to != from) choice.consider({task, task, End::Start, End::Start}, from, to);
      if (choice.best) cuts.push_back(*choice.best);
    }
  }
  return cuts;
}

}  // namespace crewline::engine::branch_price_cut
