#include "engines/branch_price_cut/column_generation.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>

#include "instance/engine.hpp"

namespace crewline::engine::branch_price_cut {

ColumnGeneration::ColumnGeneration(const Decomposition& layout, const Domain& domain,
                                   const Method& method, const Inheritance& inheritance,
                                   int threads, Search& search)
    : layout_(layout),
      model_(layout.model),
      domain_(domain),
      method_(method),
      threads_(std::min(threads, static_cast<int>(layout.shifts.size()))),
      search_(search),
      master_(layout, domain, method.onePerShift, search),
      profits_(layout),
      bound_(static_cast<double>(model_.costOf(domain.least))) {
  for (const PrecedenceCut& inherited : inheritance.cuts) {
    if (!search.over()) master_.add(inherited);
  }
  for (const Configuration& column : inheritance.columns) master_.add(column);
  pricers_.reserve(layout.shifts.size());
  for (int shift = 0; shift < std::ssize(layout.shifts); ++shift) {
    pricers_.emplace_back(layout, domain, shift, method.linksInPricing);
  }
}

bool ColumnGeneration::refuted() const {
  const Cost bound = roundBoundUp(bound_);
  return bound >= search_.best() || bound > model_.costOf(domain_.most);
}

bool ColumnGeneration::run(Target target, Work effort) {
  const Work start = search_.spent();
  converged_ = false;
  for (int round = 0; !refuted(); ++round) {
    solved_ = master_.solve();
    if (!solved_) break;
    const bool artificial = master_.usesArtificials();
    converged_ = !artificial && master_.cost() - bound_ <= 10 * kLpTolerance * (1 + bound_);
    const bool wholeKnown = !artificial && roundBoundUp(master_.cost()) <= roundBoundUp(bound_);
    if (converged_ || (wholeKnown && target == Target::WholeBound)) break;
    if (round > 0 && search_.spent() - start >= effort) return false;
    if (priceRound()) continue;
    if (artificial && exact_ && master_.raisePenalty()) continue;
    converged_ = exact_ && !artificial;
    break;
  }
  return true;
}

std::vector<PrecedenceCut> ColumnGeneration::cut() {
  std::vector<PrecedenceCut> cuts = separateCuts(layout_, domain_, master_.smears(), method_);
  for (auto added = cuts.begin(); added != cuts.end() && !search_.over(); ++added) {
    master_.add(*added);
  }
  search_.addStat("cuts", static_cast<double>(cuts.size()));
  return cuts;
}

/// The duals of a restricted master swing widely, so pricing starts near those that gave the best
/// bound, as Wentges proposed, and moves towards the master's own while it finds nothing. Only when
/// quick searches fail all the way does it pay for exact ones.
bool ColumnGeneration::priceRound() {
  const Work quick = std::min(kWorkPerMillisecond / 5, method_.pricingEffort);
  const Master::Duals duals = master_.duals();
  for (double pull = method_.smoothing; pull > 0.1 && !centre_.empty(); pull *= pull) {
    Master::Duals point = centre_;
    point.resize(duals.size());
    for (std::size_t row = 0; row < duals.size(); ++row) {
      point[row] += (1 - pull) * (duals[row] - point[row]);
    }
    if (price(point, duals, quick)) return true;
    if (refuted()) return false;
  }
  for (Work effort = quick;; effort = std::min(8 * effort, method_.pricingEffort)) {
    if (price(duals, duals, effort)) return true;
    if (exact_ || refuted() || search_.over() || effort == method_.pricingEffort) return false;
  }
}

bool ColumnGeneration::price(const Master::Duals& point, const Master::Duals& duals, Work effort) {
  const auto began = std::chrono::steady_clock::now();
  master_.fillProfits(point, profits_);
  std::vector<ShiftPricer::Answer> answers(pricers_.size());
  std::vector<std::vector<const Configuration*>> seeds = master_.support();
  std::atomic<int> next = 0;
  inParallel(search_, threads_, [&](int /*thread*/) {
    for (int shift = next++; shift < std::ssize(pricers_) && !search_.over(); shift = next++) {
      ShiftPricer::Request request = master_.requestFor(point, shift);
      request.effort = effort;
      request.seeds = std::move(seeds[shift]);
      answers[shift] = pricers_[shift].price(profits_, request, search_);
    }
  });
  std::vector<Configuration> found;
  double value = priceLoneRuns(point, found);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
  search_.addStat("pricing_seconds", taken.count());

  exact_ = !search_.over();
  if (!exact_) return false;
  for (const ShiftPricer::Answer& answer : answers) {
    value += answer.bound;
    exact_ &= answer.exact;
    found.insert(found.end(), answer.configurations.begin(), answer.configurations.end());
  }
  if (const double bound = master_.lagrangianBound(point, value); bound > centreBound_) {
    centre_ = point;
    centreBound_ = bound;
    bound_ = std::max(bound_, bound);
  }

  int added = 0;
  for (Configuration& column : found) {
    if (master_.reducedCost(duals, column) < -kLpTolerance && master_.add(std::move(column))) {
      ++added;
    }
  }
  search_.addStat(layout_.grain == Grain::Shifts ? "columns" : "period_columns", added);
  solved_ &= added == 0;
  return added > 0;
}

double ColumnGeneration::priceLoneRuns(const Master::Duals& point,
                                       std::vector<Configuration>& found) {
  double sum = 0;
  Work work = 0;
  for (int part = 0; part < layout_.partCount(); ++part) {
    const int roster = layout_.parts[part].roster;
    double mostOfAll = 0;
    for (const int index : model_.waysOf(layout_.parts[part].task)) {
      const StartRange starts = domain_.starts[index];
      if (starts.empty() || (layout_.demandOf(part, index) > 0 && layout_.rosters[roster].whole))
        continue;
      const Way& way = model_.ways[index];
      const std::vector<double> costs = master_.loadCosts(point, way);
      double most = 0;
      Run best;
      for (Time start = starts.first; start <= starts.last;
           start = model_.nextStart(index, start + 1)) {
        double profit = profits_.of(part, way, start);
        const Time reading = way.reading(start);
        if (!costs.empty()) profit -= costs[reading + way.duration] - costs[reading];
        if (profit <= most) continue;
        const Interval hold = layout_.holdOf({part, index, start});
        if (hold.begin < hold.end) continue;
        most = profit;
        best = {part, index, start};
      }
      if (most > 0) found.push_back({kNoShift, {best}});
      mostOfAll = std::max(mostOfAll, most);
      work += (starts.last - starts.first + std::ssize(costs)) / 2;
    }
    sum += mostOfAll;
  }
  search_.spend(work);
  return sum;
}

}  // namespace crewline::engine::branch_price_cut
