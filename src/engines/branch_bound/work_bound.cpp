#include "engines/branch_bound/work_bound.hpp"

#include <bit>
#include <cmath>
#include <functional>
#include <limits>

#include "instance/amounts.hpp"

namespace crewline::engine::branch_bound {
namespace {

constexpr int kMostResourceMeasures = 4;
constexpr int kHeadroomBits = 4;

std::vector<int> busiestResources(const PackedInstance& model) {
  const Instance& instance = *model.instance;
  std::vector<std::pair<double, int>> busy(instance.resourceCount());
  for (const Way& way : model.ways) {
    for (const Use& use : model.modeOf(way).uses) {
      busy[use.resource].first += static_cast<double>(use.amount) * (use.end - use.begin);
    }
  }
  for (int resource = 0; resource < instance.resourceCount(); ++resource) {
    busy[resource].first /= std::max(1, instance.resources[resource].mostCapacity());
    busy[resource].second = resource;
  }
  std::sort(busy.begin(), busy.end(), std::greater());
  std::vector<int> busiest;
  for (const auto& [periods, resource] : busy) {
    if (periods > 0 && busiest.size() < kMostResourceMeasures) busiest.push_back(resource);
  }
  return busiest;
}

}  // namespace

WorkBound::WorkBound(const PackedInstance& model, bool on)
    : model_(model), ways_(model.wayCount()) {
  // Shares are rounded down to a scale at which all the work and tolls still add up exactly.
  for (const Job& job : model.jobs) longest_ += model.ways[job.endWay - 1].duration;
  const int spareBits = std::numeric_limits<float>::digits - kHeadroomBits -
                        static_cast<int>(std::bit_width(static_cast<Word>(longest_)));
  on_ = on && spareBits >= 0;
  if (!on_) return;
  scaleBits_ = spareBits;
  perUnit_ = std::ldexp(1.0F, -scaleBits_);

  Measure measure(model.wayCount());
  for (const int resource : busiestResources(model)) {
    const double capacity = model.instance->resources[resource].mostCapacity();
    for (int way = 0; way < model.wayCount(); ++way) {
      const Mode& mode = model.modeOf(model.ways[way]);
      measure.share[way] = heldThroughout(mode, resource) / capacity;
      measure.work[way] = static_cast<double>(mode.energy(resource)) / capacity;
    }
    put(measure, kept_++);
  }
}

void WorkBound::add(const Measure& measure) {
  double tolls = measure.mostTolls;
  for (const Job& job : model_.jobs) {
    tolls += *std::max_element(&measure.toll[job.firstWay], measure.toll.data() + job.endWay);
  }
  if (!on_ || tolls > static_cast<double>(longest_ << (kHeadroomBits - 1))) return;
  const int turn = added_++;
  put(measure, turn == 0 ? kept_++ : kept_ + turn % (kMeasures - kept_));
}

void WorkBound::put(const Measure& measure, int place) {
  constexpr double kRoundingError = 1e-12;
  const double scale = 1 << scaleBits_;
  const auto below = [scale](double periods) {
    return static_cast<float>(static_cast<Cost>(periods * (1 - kRoundingError) * scale));
  };
  whole_[place] = -static_cast<float>(std::ceil(measure.mostTolls * (1 + kRoundingError) * scale));
  for (const Job& job : model_.jobs) {
    float least = std::numeric_limits<float>::infinity();
    for (int way = job.firstWay; way < job.endWay; ++way) {
      least = std::min(least, below(measure.work[way]) + below(measure.toll[way]));
    }
    whole_[place] += least;
    for (int way = job.firstWay; way < job.endWay; ++way) {
      ways_[way].rate[place] = below(measure.share[way]);
      ways_[way].counted[place] = least - below(measure.toll[way]);
    }
  }
}

}  // namespace crewline::engine::branch_bound
