#include "bounds/exclusions.hpp"

#include <algorithm>

#include "instance/amounts.hpp"

namespace crewline::engine {
namespace {

bool separates(const Instance& instance, const Arc& arc) {
  if (arc.toEnd != End::Start || arc.calendar != kNoCalendar) return false;
  if (arc.fromEnd == End::Finish) return arc.lag >= 0;
  const std::vector<Mode>& modes = instance.tasks[arc.from].modes;
  return std::all_of(modes.begin(), modes.end(),
                     [&](const Mode& mode) { return !mode.pausable && mode.duration <= arc.lag; });
}

}  // namespace

Exclusions::Exclusions(const Instance& instance)
    : words_((instance.taskCount() + 63) / 64),
      followers_(instance.tasks.size() * words_),
      holds_(instance.tasks.size()),
      pausing_(holds_.size()),
      capacities_(mostCapacities(instance)) {
  const std::vector<int> order = topologicalOrder(instance).tasks;
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    const Task& source = instance.tasks[*task];
    std::uint64_t* const followers = &followers_[*task * words_];
    for (const int index : source.arcsOut) {
      const Arc& arc = instance.arcs[index];
      if (!separates(instance, arc)) continue;
      followers[arc.to / 64] |= 1ULL << (arc.to % 64);
      for (int word = 0; word < words_; ++word)
        followers[word] |= followers_[arc.to * words_ + word];
    }
    pausing_[*task] = {std::ranges::any_of(source.modes, &Mode::pausable), source.commonCalendar()};
    for (const Use& use : source.modes[0].uses) {
      if (use.begin > 0) continue;
      Amount least = use.amount;
      for (const Mode& mode : source.modes) {
        least = std::min(least, heldThroughout(mode, use.resource));
      }
      if (least > 0) holds_[*task].push_back({use.resource, least});
    }
  }
}

bool Exclusions::clash(int first, int second) const {
  const int calendar = pausing_[first].calendar;
  const bool inStep = calendar != kNoCalendar && calendar == pausing_[second].calendar;
  if ((pausing_[first].may || pausing_[second].may) && !inStep) return false;
  auto other = holds_[second].begin();
  for (const auto [resource, amount] : holds_[first]) {
    while (other != holds_[second].end() && other->resource < resource) ++other;
    if (other == holds_[second].end()) return false;
    if (other->resource == resource && amount + other->amount > capacities_[resource]) return true;
  }
  return false;
}

}  // namespace crewline::engine
