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
    for (const Need need : way.needs) {
      const auto cost = static_cast<double>(model.trades[need.trade].cost);
      unit = std::max(unit, cost * need.units / kDearestTask);
    }
  }
  return unit;
}

}  // namespace

std::size_t Inheritance::bytes() const {
  std::size_t sum =
      columns.capacity() * sizeof(Configuration) + cuts.size() * sizeof(PrecedenceCut);
  for (const Configuration& column : columns) sum += column.runs.capacity() * sizeof(Run);
  return sum;
}

double Master::Term::at(Time moment) const {
  switch (shape) {
    case Shape::Rising:
      return moment - time;
    case Shape::Falling:
      return time - moment;
    case Shape::From:
      return moment >= time ? 1 : 0;
    case Shape::Listed:
      return listed[moment - time];
    case Shape::Before:
      break;
  }
  return moment < time ? 1 : 0;
}

Master::Master(const Decomposition& layout, const Domain& domain, bool onePerShift, Search& search)
    : layout_(layout),
      model_(layout.model),
      shifts_(layout.shifts),
      domain_(domain),
      onePerShift_(onePerShift),
      costUnit_(costUnitOf(model_)),
      lp_(search),
      crewRows_(model_.tradeCount()),
      terms_(layout.partCount()),
      modeTerms_(layout.partCount()) {
  windows_.reserve(model_.taskCount());
  for (int task = 0; task < model_.taskCount(); ++task) {
    windows_.push_back(windowOf(model_, domain, task));
  }
  for (int part = 0; part < layout.partCount(); ++part) addRow(1, 1);
  addLinkRows();
  for (int task = 0; task < model_.taskCount(); ++task) {
    for (const int part : layout.partsOf(task) | std::views::drop(1)) addTieRows(task, part);
  }
  firstPeakRow_ = lp_.rowCount();
  for (const Shift& shift : shifts_) {
    crewRows_[shift.trade].push_back(addRow(-kUnbounded, -freePeak(shift.trade)));
  }
  for (int trade = 0; trade < model_.tradeCount() && layout.grain == Grain::Periods; ++trade) {
    addLoadRows(trade);
  }
  firstOneRow_ = lp_.rowCount();
  for (std::size_t shift = 0; onePerShift_ && shift < shifts_.size(); ++shift)
    addRow(-kUnbounded, 1);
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
    // Tabulating the head's earliest time keeps the row linear for a lag on a calendar too.
    const auto headAfter = [&](Time time) {
      return std::max(earliestHead(model_.instance, arc, time), -model_.horizon);
    };
    const Time lastTail = windows_[arc.from].latest(arc.fromEnd);
    const bool implied =
        headAfter(lastTail) <= head || (arc.plain() && model_.gap(arc.from, arc.to) > 0);
    if (implied) continue;
    const Time first = headAfter(tail);
    const int row = addRow(first - head, kUnbounded);
    Term term{row, arc.fromEnd, Term::Shape::Listed, tail};
    term.listed.reserve(lastTail - tail + 1);
    for (Time time = tail; time <= lastTail; ++time) {
      term.listed.push_back(first - headAfter(time));
    }
    terms_[layout_.leadOf(arc.from)].push_back(std::move(term));
    terms_[layout_.leadOf(arc.to)].push_back({row, arc.toEnd, Term::Shape::Rising, head});
  }
}

/// Start-to-start links without a lag in both directions make an equation. The finish follows from
/// the start and the mode, unless the task can pause.
void Master::addTieRows(int task, int part) {
  const int lead = layout_.leadOf(task);
  const Window& window = windows_[task];
  bool pauses = false;
  bool firstMode = true;  // Its row would follow from those of the others.
  for (const int index : model_.waysOf(task)) {
    if (domain_.starts[index].empty()) continue;
    const Way& way = model_.ways[index];
    pauses |= way.clock != nullptr;
    if (std::exchange(firstMode, false)) continue;
    const int row = addRow(0, 0);
    modeTerms_[lead].push_back({row, way.mode, -1});
    modeTerms_[part].push_back({row, way.mode, 1});
  }
  for (const End end : {End::Start, End::Finish}) {
    if (window.earliest(end) == window.latest(end) || (end == End::Finish && !pauses)) continue;
    const int row = addRow(0, 0);
    terms_[lead].push_back({row, end, Term::Shape::Falling, window.earliest(end)});
    terms_[part].push_back({row, end, Term::Shape::Rising, window.earliest(end)});
  }
}

/// Only where the load could exceed the least crew, or a capacity below that, which then takes the
/// crew's place.
void Master::addLoadRows(int trade) {
  std::vector<Cost> changes(model_.horizon + 1);
  for (const int task : model_.trades[trade].tasks) {
    Amount most = 0;
    for (const int way : model_.waysOf(task)) {
      if (!domain_.starts[way].empty()) most = std::max(most, model_.ways[way].demandFor(trade));
    }
    changes[windows_[task].earliestStart] += most;
    changes[windows_[task].latestFinish] -= most;
  }
  std::vector<int>& rows = loadRows_.emplace_back(model_.horizon, -1);
  Cost load = 0;
  for (Time period = 0; period < model_.horizon; ++period) {
    load += changes[period];
    const Amount capacity = model_.trades[trade].capacities[period];
    if (load <= std::min(domain_.least[trade], capacity)) continue;
    if (!model_.trades[trade].open.counts(period)) continue;
    const bool capped = capacity < domain_.least[trade];
    rows[period] = addRow(-kUnbounded, capped ? capacity : 0);
    if (!capped) crewRows_[trade].push_back(rows[period]);
  }
}

void Master::addFirstColumns() {
  for (int trade = 0; trade < model_.tradeCount(); ++trade) {
    entries_.clear();
    for (const int row : crewRows_[trade]) entries_.push_back({row, -1});
    lp_.addColumn(static_cast<double>(model_.trades[trade].cost) / costUnit_, domain_.least[trade],
                  domain_.most[trade], entries_);
  }
  for (int part = 0; part < layout_.partCount(); ++part) {
    entries_.clear();
    addEntriesOf(part, windowAt(part).earliestStart, windowAt(part).earliestFinish);
    collectEntries();
    lp_.addColumn(penalty_, 0, kUnbounded, entries_);
  }
}

void Master::addEntriesOf(int part, Time start, Time finish) {
  entries_.push_back({part, 1});
  for (const Term& term : terms_[part]) {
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
    const Way& way = model_.ways[run.way];
    addEntriesOf(run.part, run.start, way.finish(run.start));
    for (const ModeTerm& term : modeTerms_[run.part]) {
      if (term.mode == way.mode) entries_.push_back({term.row, term.entry});
    }
    if (loadRows_.empty()) continue;
    for (const Need need : way.needs) {
      for (Time period = run.start; period < way.finish(run.start); ++period) {
        const int row = loadRows_[need.trade][period];
        if (row >= 0 && way.worksIn(period)) entries_.push_back({row, 1.0 * need.units});
      }
    }
  }
  if (column.shift != kNoShift) {
    const Amount above = peakOf(layout_, column) - freePeak(shifts_[column.shift].trade);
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
      peakOf(layout_, column) > domain_.most[shifts_[column.shift].trade]) {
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
  const Term tail{lp_.rowCount(), cut.tail.end, Term::Shape::From, cut.tail.time};
  const Term head{lp_.rowCount(), cut.head.end, Term::Shape::Before, cut.head.time};
  const auto entryOf = [&](int part, Time start, Time finish) {
    return (part == cut.tail.part ? tail.at(tail.end == End::Start ? start : finish) : 0) +
           (part == cut.head.part ? head.at(head.end == End::Start ? start : finish) : 0);
  };
  entries_.clear();
  for (int part = 0; part < layout_.partCount(); ++part) {
    const double entry = entryOf(part, windowAt(part).earliestStart, windowAt(part).earliestFinish);
    if (entry > 0) entries_.push_back({model_.tradeCount() + part, entry});
  }
  for (int index = 0; index < std::ssize(columns_); ++index) {
    double entry = 0;
    for (const Run run : columns_[index]->runs) {
      entry += entryOf(run.part, run.start, model_.ways[run.way].finish(run.start));
    }
    if (entry > 0) entries_.push_back({firstConfiguration() + index, entry});
  }
  addRow(-kUnbounded, 1, entries_);
  terms_[cut.tail.part].push_back(tail);
  terms_[cut.head.part].push_back(head);
  cuts_.push_back(cut);
}

bool Master::raisePenalty() {
  constexpr double kHighestPenalty = 1e4;
  if (penalty_ >= kHighestPenalty) return false;
  penalty_ *= 10;
  for (int part = 0; part < layout_.partCount(); ++part) {
    lp_.setCost(model_.tradeCount() + part, penalty_);
  }
  return true;
}

bool Master::solve() {
  if (std::exchange(unsolved_, false)) lp_.preferPrimal();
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
  return std::ranges::any_of(lp_.values().subspan(model_.tradeCount(), layout_.partCount()),
                             [](double value) { return value > kLpTolerance; });
}

std::vector<double> Master::crews() const {
  return {lp_.values().begin(), lp_.values().begin() + model_.tradeCount()};
}

std::vector<Smear> Master::smears() const {
  const std::span<const double> values = lp_.values();
  std::vector<Smear> smears(layout_.partCount());
  for (int part = 0; part < layout_.partCount(); ++part) {
    const double weight = values[model_.tradeCount() + part];
    if (weight <= kLpTolerance) continue;
    smears[part].push_back(
        {-1, windowAt(part).earliestStart, windowAt(part).earliestFinish, weight});
  }
  for (int index = 0; index < std::ssize(columns_); ++index) {
    const double weight = values[firstConfiguration() + index];
    if (weight <= kLpTolerance) continue;
    for (const Run run : columns_[index]->runs) {
      const Way& way = model_.ways[run.way];
      smears[run.part].push_back({run.way, run.start, way.finish(run.start), weight});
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
  for (int part = 0; part < layout_.partCount(); ++part) {
    std::ranges::fill(profits.byMode[part], 0);
    for (const ModeTerm& term : modeTerms_[part]) {
      profits.byMode[part][term.mode] += duals[term.row] * term.entry;
    }
    const std::size_t offset = static_cast<std::size_t>(part) * profits.stride;
    for (const End end : {End::Start, End::Finish}) {
      double* row = &(end == End::Start ? profits.byStart : profits.byFinish)[offset];
      const Time first = windowAt(part).earliest(end);
      const Time last = windowAt(part).latest(end);
      std::fill(row + first, row + last + 1, end == End::Start ? duals[part] : 0);
      for (const Term& term : terms_[part]) {
        if (term.end != end || duals[term.row] == 0) continue;
        for (Time time = first; time <= last; ++time) row[time] += duals[term.row] * term.at(time);
      }
    }
  }
}

std::vector<double> Master::loadCosts(const Duals& duals, const Way& way) const {
  if (loadRows_.empty() || way.needs.empty()) return {};
  std::vector<double> costs(way.reading(model_.horizon) + 1);
  for (Time reading = 0; reading + 1 < std::ssize(costs); ++reading) {
    costs[reading + 1] = costs[reading];
    for (const Need need : way.needs) {
      const int row = loadRows_[need.trade][way.period(reading)];
      if (row >= 0) costs[reading + 1] -= need.units * duals[row];
    }
  }
  return costs;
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
  for (int trade = 0; trade < model_.tradeCount(); ++trade) {
    double reduced = static_cast<double>(model_.trades[trade].cost) / costUnit_;
    for (const int row : crewRows_[trade]) reduced += duals[row];
    include(reduced * (reduced > 0 ? domain_.least : domain_.most)[trade]);
  }
  // A profit adds up duals times periods, which may cancel and so not show in the magnitude.
  double dualSizes = 0;
  for (const double dual : duals) dualSizes += std::abs(dual);
  // Far more than the rounding errors of these sums and of those behind the profits.
  return (bound - 1e-10 * (1 + magnitude) - 1e-14 * dualSizes * model_.horizon) * costUnit_;
}

}  // namespace crewline::engine::branch_price_cut
