#include "engines/branch_price_cut/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace crewline::engine::branch_price_cut {
namespace {

/// No unit of a crew costs more than this, and no task's crew more than a thousand times it, which
/// the highest penalty for leaving a task out still outweighs.
double costUnitOf(const ShiftModel& model) {
  constexpr double kDearestTask = 1000;
  double unit = 1;
  for (const Trade& trade : model.trades) unit = std::max(unit, static_cast<double>(trade.cost));
  for (const Way& way : model.ways) {
    if (way.demand == 0) continue;
    const auto cost = static_cast<double>(model.trades[model.tradeOf[way.task]].cost);
    unit = std::max(unit, cost * way.demand / kDearestTask);
  }
  return unit;
}

}  // namespace

double Master::Term::at(Time moment) const {
  switch (shape) {
    case Shape::Rising:
      return moment - time;
    case Shape::Falling:
      return time - moment;
    case Shape::From:
      return moment >= time ? 1 : 0;
    case Shape::Before:
      break;
  }
  return moment < time ? 1 : 0;
}

Master::Master(const ShiftModel& model, const std::vector<Shift>& shifts, const Domain& domain,
               bool onePerShift, Search& search)
    : model_(model),
      shifts_(shifts),
      domain_(domain),
      onePerShift_(onePerShift),
      costUnit_(costUnitOf(model)),
      lp_(search),
      terms_(model.taskCount()) {
  for (int task = 0; task < model.taskCount(); ++task) {
    windows_.push_back(windowOf(model, domain, task));
    addRow(1, 1);
  }
  addLinkRows();
  firstPeakRow_ = lp_.rowCount();
  for (const Shift& shift : shifts) addRow(-kUnbounded, -freePeak(shift.trade));
  firstOneRow_ = lp_.rowCount();
  for (std::size_t shift = 0; onePerShift && shift < shifts.size(); ++shift) addRow(-kUnbounded, 1);
  firstCutRow_ = lp_.rowCount();
  columnLimit_ = 100 + 6 * lp_.rowCount();
  addFirstColumns();
}

int Master::addRow(double lower, double upper, std::span<const Coefficient> entries) {
  lowers_.push_back(lower);
  uppers_.push_back(upper);
  sums_.push_back(0);
  return lp_.addRow(lower, upper, entries);
}

/// Times count from each end's earliest, which keeps the entries and the duals small.
void Master::addLinkRows() {
  for (const Arc& arc : model_.instance.arcs) {
    const Time tail = windows_[arc.from].earliest(arc.fromEnd);
    const Time head = windows_[arc.to].earliest(arc.toEnd);
    const bool implied = windows_[arc.from].latest(arc.fromEnd) + arc.lag <= head ||
                         (arc.plain() && model_.gap(arc.from, arc.to) > 0);
    if (implied) continue;
    const int row = addRow(tail + arc.lag - head, kUnbounded);
    terms_[arc.from].push_back({row, arc.fromEnd, Term::Shape::Falling, tail});
    terms_[arc.to].push_back({row, arc.toEnd, Term::Shape::Rising, head});
  }
}

void Master::addFirstColumns() {
  for (int trade = 0, shift = 0; trade < model_.tradeCount(); ++trade) {
    entries_.clear();
    for (; shift < std::ssize(shifts_) && shifts_[shift].trade == trade; ++shift) {
      entries_.push_back({firstPeakRow_ + shift, -1});
    }
    lp_.addColumn(static_cast<double>(model_.trades[trade].cost) / costUnit_, domain_.least[trade],
                  domain_.most[trade], entries_);
  }
  for (int task = 0; task < model_.taskCount(); ++task) {
    entries_.clear();
    addEntriesOf(task, windows_[task].earliestStart, windows_[task].earliestFinish);
    collectEntries();
    lp_.addColumn(penalty_, 0, kUnbounded, entries_);
  }
}

void Master::addEntriesOf(int task, Time start, Time finish) {
  entries_.push_back({task, 1});
  for (const Term& term : terms_[task]) {
    entries_.push_back({term.row, term.at(term.end == End::Start ? start : finish)});
  }
}

void Master::collectEntries() {
  for (const Coefficient entry : entries_) sums_[entry.index] += entry.value;
  for (Coefficient& entry : entries_) entry.value = std::exchange(sums_[entry.index], 0);
  std::erase_if(entries_, [](Coefficient entry) { return entry.value == 0; });
}

void Master::collectEntriesOf(const Configuration& column) {
  entries_.clear();
  for (const Run run : column.runs) {
    addEntriesOf(model_.ways[run.way].task, run.start, run.start + model_.ways[run.way].duration);
  }
  if (column.shift != kNoShift) {
    const Amount above = peakOf(model_, column) - freePeak(shifts_[column.shift].trade);
    if (above > 0) entries_.push_back({firstPeakRow_ + column.shift, static_cast<double>(above)});
    if (onePerShift_) entries_.push_back({firstOneRow_ + column.shift, 1});
  }
  collectEntries();
}

bool Master::add(Configuration column) {
  std::erase_if(column.runs, [this](Run run) {
    return run.start < domain_.starts[run.way].first || run.start > domain_.starts[run.way].last;
  });
  if (column.runs.empty()) return false;
  if (column.shift != kNoShift &&
      peakOf(model_, column) > domain_.most[shifts_[column.shift].trade]) {
    return false;
  }
  const auto [stored, fresh] = known_.insert(std::move(column));
  if (!fresh) return false;
  columns_.push_back(&*stored);
  collectEntriesOf(*stored);
  lp_.addColumn(0, 0, kUnbounded, entries_);
  return true;
}

void Master::add(const PrecedenceCut& cut) {
  const Arc& arc = cut.arc;
  const Term tail{lp_.rowCount(), arc.fromEnd, Term::Shape::From, cut.time};
  const Term head{lp_.rowCount(), arc.toEnd, Term::Shape::Before, cut.time + arc.lag};
  const auto entryOf = [&](int task, Time start, Time finish) {
    return (task == arc.from ? tail.at(tail.end == End::Start ? start : finish) : 0) +
           (task == arc.to ? head.at(head.end == End::Start ? start : finish) : 0);
  };
  entries_.clear();
  for (int task = 0; task < model_.taskCount(); ++task) {
    const double entry = entryOf(task, windows_[task].earliestStart, windows_[task].earliestFinish);
    if (entry > 0) entries_.push_back({model_.tradeCount() + task, entry});
  }
  for (int index = 0; index < std::ssize(columns_); ++index) {
    double entry = 0;
    for (const Run run : columns_[index]->runs) {
      const Way& way = model_.ways[run.way];
      entry += entryOf(way.task, run.start, run.start + way.duration);
    }
    if (entry > 0) entries_.push_back({firstConfiguration() + index, entry});
  }
  addRow(-kUnbounded, 1, entries_);
  terms_[arc.from].push_back(tail);
  terms_[arc.to].push_back(head);
  cuts_.push_back(cut);
}

bool Master::raisePenalty() {
  constexpr double kHighestPenalty = 1e4;
  if (penalty_ >= kHighestPenalty) return false;
  penalty_ *= 10;
  for (int task = 0; task < model_.taskCount(); ++task) {
    lp_.setCost(model_.tradeCount() + task, penalty_);
  }
  return true;
}

bool Master::solve() {
  if (lp_.solve() != LpStatus::Optimal) return false;
  if (std::ssize(columns_) <= columnLimit_) return true;
  dropIdleColumns();
  return lp_.solve() == LpStatus::Optimal;
}

std::vector<int> Master::columnsByPromise() const {
  const std::span<const double> values = lp_.values().subspan(firstConfiguration());
  const std::span<const double> reduced = lp_.reducedCosts().subspan(firstConfiguration());
  std::vector<int> order(columns_.size());
  std::iota(order.rbegin(), order.rend(), 0);
  std::ranges::stable_sort(order, {}, [&](int index) { return reduced[index] - values[index]; });
  return order;
}

/// The limit grows each time, so columns cannot come and go for ever.
void Master::dropIdleColumns() {
  std::vector<int> idle = columnsByPromise();
  idle.erase(idle.begin(), idle.begin() + columnLimit_ / 2);
  for (int& index : idle) {
    known_.erase(known_.find(*std::exchange(columns_[index], nullptr)));
    index += firstConfiguration();
  }
  std::erase(columns_, nullptr);
  lp_.removeColumns(idle);
  columnLimit_ += columnLimit_ / 20;
}

bool Master::usesArtificials() const {
  return std::ranges::any_of(lp_.values().subspan(model_.tradeCount(), model_.taskCount()),
                             [](double value) { return value > kLpTolerance; });
}

std::vector<double> Master::crews() const {
  return {lp_.values().begin(), lp_.values().begin() + model_.tradeCount()};
}

std::vector<Smear> Master::smears() const {
  const std::span<const double> values = lp_.values();
  std::vector<Smear> smears(model_.taskCount());
  for (int task = 0; task < model_.taskCount(); ++task) {
    const double weight = values[model_.tradeCount() + task];
    if (weight <= kLpTolerance) continue;
    smears[task].push_back(
        {-1, windows_[task].earliestStart, windows_[task].earliestFinish, weight});
  }
  for (int index = 0; index < std::ssize(columns_); ++index) {
    const double weight = values[firstConfiguration() + index];
    if (weight <= kLpTolerance) continue;
    for (const Run run : columns_[index]->runs) {
      const Way& way = model_.ways[run.way];
      smears[way.task].push_back({run.way, run.start, run.start + way.duration, weight});
    }
  }
  return smears;
}

std::vector<std::vector<const Configuration*>> Master::support() const {
  const std::span<const double> values = lp_.values().subspan(firstConfiguration());
  std::vector<std::vector<const Configuration*>> support(shifts_.size());
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    const int shift = columns_[index]->shift;
    if (values[index] > kLpTolerance && shift != kNoShift) {
      support[shift].push_back(columns_[index]);
    }
  }
  return support;
}

Inheritance Master::bequest() const {
  Inheritance inheritance;
  for (const int index : columnsByPromise() | std::views::take(2 * lp_.rowCount())) {
    inheritance.columns.push_back(*columns_[index]);
  }
  const std::vector<Smear> solution = smears();
  for (const PrecedenceCut& cut : cuts_) {
    if (cut.leftSide(solution) > 0.99) inheritance.cuts.push_back(cut);
  }
  return inheritance;
}

Master::Duals Master::duals() const {
  Duals duals(lp_.duals().begin(), lp_.duals().end());
  for (std::size_t row = 0; row < duals.size(); ++row) {
    if (std::isinf(duals[row] > 0 ? lowers_[row] : uppers_[row])) duals[row] = 0;
  }
  return duals;
}

void Master::fillProfits(const Duals& duals, Profits& profits) const {
  for (int task = 0; task < model_.taskCount(); ++task) {
    for (const End end : {End::Start, End::Finish}) {
      double* row =
          &(end == End::Start ? profits.byStart : profits.byFinish)[task * profits.stride];
      const Time first = windows_[task].earliest(end);
      const Time last = windows_[task].latest(end);
      std::fill(row + first, row + last + 1, end == End::Start ? duals[task] : 0);
      for (const Term& term : terms_[task]) {
        if (term.end != end || duals[term.row] == 0) continue;
        for (Time time = first; time <= last; ++time) row[time] += duals[term.row] * term.at(time);
      }
    }
  }
}

ShiftPricer::Request Master::requestFor(const Duals& duals, int shift) const {
  return {.freePeak = freePeak(shifts_[shift].trade),
          .peakPrice = -duals[firstPeakRow_ + shift],
          .floor = onePerShift_ ? -duals[firstOneRow_ + shift] : 0};
}

double Master::reducedCost(const Duals& duals, const Configuration& column) {
  collectEntriesOf(column);
  double reduced = 0;
  for (const Coefficient entry : entries_) reduced -= duals[entry.index] * entry.value;
  return reduced;
}

/// The one-per-shift rows are left out: the pricing problems keep them.
double Master::lagrangianBound(const Duals& duals, double pricedValue) const {
  double bound = -pricedValue;
  double magnitude = pricedValue;
  const auto include = [&](double part) {
    bound += part;
    magnitude += std::abs(part);
  };
  for (int row = 0; row < std::ssize(duals); ++row) {
    if (duals[row] == 0 || (row >= firstOneRow_ && row < firstCutRow_)) continue;
    include(duals[row] * (duals[row] > 0 ? lowers_[row] : uppers_[row]));
  }
  std::vector<double> reduced(model_.trades.size());
  for (int shift = 0; shift < std::ssize(shifts_); ++shift) {
    reduced[shifts_[shift].trade] += duals[firstPeakRow_ + shift];
  }
  for (int trade = 0; trade < model_.tradeCount(); ++trade) {
    reduced[trade] += static_cast<double>(model_.trades[trade].cost) / costUnit_;
    include(reduced[trade] * (reduced[trade] > 0 ? domain_.least : domain_.most)[trade]);
  }
  // A profit adds up duals times periods, which may cancel and so not show in the magnitude.
  double dualSizes = 0;
  for (const double dual : duals) dualSizes += std::abs(dual);
  // Far more than the rounding errors of these sums and of those behind the profits.
  return (bound - 1e-10 * (1 + magnitude) - 1e-14 * dualSizes * model_.horizon) * costUnit_;
}

}  // namespace crewline::engine::branch_price_cut
