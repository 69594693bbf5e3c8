#include "engines/clause_learning/core/activity.hpp"

namespace crewline::engine::clause_learning {

void Activity::start() {
  entries_.resize(slots_.count());
}

void Activity::bump(Lit lit, float weight) {
  const int slot = slots_.of((lit.var & 1) != 0 ? ~lit : lit);
  Entry& entry = entries_[slot];
  entry.lit = lit;
  entry.score += weight * increment_;
  if (entry.position >= 0) {
    siftUp(entry.position, {entry.score, slot});
  } else if (entry.position == kUnknown) {
    insert(slot);
  }
}

void Activity::decay() {
  constexpr float kCeiling = 1e30F;
  increment_ *= static_cast<float>(growth);
  if (increment_ < kCeiling) return;
  // Arithmetic on subnormal numbers is slow, so scores stop short of them.
  const auto shrink = [](float& score) { score = score < 1 ? 0 : score / kCeiling; };
  for (Entry& entry : entries_) shrink(entry.score);
  for (Node& node : heap_) shrink(node.score);
  increment_ /= kCeiling;
}

std::optional<Lit> Activity::best(const Trail& trail) {
  while (!heap_.empty()) {
    const int slot = heap_[0].slot;
    if (trail.isOpen(entries_[slot].lit)) return entries_[slot].lit;
    removeTop();
    trail.work += 8;
    entries_[slot].position = trail.level() == 0 ? kUnknown : kSetAside;
    if (trail.level() > 0) setAside_.push_back({slot, trail.level()});
  }
  return std::nullopt;
}

void Activity::backtrack(int level) {
  for (; !setAside_.empty() && setAside_.back().level > level; setAside_.pop_back()) {
    insert(setAside_.back().slot);
  }
}

void Activity::insert(int slot) {
  heap_.emplace_back();
  siftUp(static_cast<int>(heap_.size()) - 1, {entries_[slot].score, slot});
}

void Activity::siftUp(int position, Node node) {
  while (position > 0 && heap_[(position - 1) / 2].score < node.score) {
    heap_[position] = heap_[(position - 1) / 2];
    entries_[heap_[position].slot].position = position;
    position = (position - 1) / 2;
  }
  heap_[position] = node;
  entries_[node.slot].position = position;
}

// The hole sinks to a leaf without comparing to the last node, which nearly always belongs there.
void Activity::removeTop() {
  const Node last = heap_.back();
  heap_.pop_back();
  const int size = static_cast<int>(heap_.size());
  if (size == 0) return;
  int hole = 0;
  for (int child = 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size) child += heap_[child + 1].score > heap_[child].score ? 1 : 0;
    heap_[hole] = heap_[child];
    entries_[heap_[hole].slot].position = hole;
    hole = child;
  }
  siftUp(hole, last);
}

}  // namespace crewline::engine::clause_learning
