#include "engines/clause_learning/search/exchange.hpp"

#include <utility>

namespace crewline::engine::clause_learning {

void Exchange::Batch::add(std::span<const Lit> clause, int glue) {
  lits.insert(lits.end(), clause.begin(), clause.end());
  sizes.push_back(static_cast<int>(clause.size()));
  glues.push_back(glue);
}

void Exchange::Batch::append(const Batch& other) {
  lits.insert(lits.end(), other.lits.begin(), other.lits.end());
  sizes.insert(sizes.end(), other.sizes.begin(), other.sizes.end());
  glues.insert(glues.end(), other.glues.begin(), other.glues.end());
}

int Exchange::join() {
  const std::lock_guard lock(mutex_);
  inboxes_.emplace_back();
  return static_cast<int>(inboxes_.size()) - 1;
}

void Exchange::trade(int member, Batch& batch) {
  // A member that gets little time must not hoard memory.
  constexpr std::size_t kMostLiterals = 200'000;
  const std::lock_guard lock(mutex_);
  for (int other = 0; other < std::ssize(inboxes_); ++other) {
    if (other != member && inboxes_[other].lits.size() < kMostLiterals) {
      inboxes_[other].append(batch);
    }
  }
  batch = std::exchange(inboxes_[member], {});
}

}  // namespace crewline::engine::clause_learning
