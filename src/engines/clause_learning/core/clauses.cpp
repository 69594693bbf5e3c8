#include "engines/clause_learning/core/clauses.hpp"

#include <algorithm>
#include <bit>

namespace crewline::engine::clause_learning {
namespace {

/// Learned clauses over so few levels stay, however long they lie unused.
constexpr int kCoreGlue = 4;

}  // namespace

float Clauses::activityOf(int clause) const {
  return std::bit_cast<float>(arena_[clause + 1].bound);
}

void Clauses::setActivity(int clause, float activity) {
  arena_[clause + 1].bound = std::bit_cast<Value>(activity);
}

int Clauses::add(std::span<const Lit> lits, int glue) {
  const int clause = static_cast<int>(arena_.size());
  arena_.push_back({static_cast<int>(lits.size()), 2});
  arena_.push_back({glue, std::bit_cast<Value>(increment_)});
  arena_.insert(arena_.end(), lits.begin(), lits.end());
  for (const int side : {0, 1}) {
    const bool binary = lits.size() == 2 && !slots_.isShared(lits[side].var);
    watches_[slots_.of(~lits[side])].push_back({binary ? ~clause : clause, lits[1 - side]});
  }
  if (glue > kCoreGlue) ++learnedCount_;
  return clause;
}

bool Clauses::propagate(Trail& trail, Var var, Value oldValue, Value value) {
  const int last = slots_.of({var, value});
  for (int slot = slots_.of({var, oldValue + 1}); slot <= last; ++slot) {
    if (!watches_[slot].empty() && !visit(trail, watches_[slot], var ^ 1)) return false;
  }
  return true;
}

bool Clauses::visit(Trail& trail, std::vector<Watch>& watches, Var falsified) {
  const Value* const lower = trail.lowerBounds();
  const auto isTrue = [lower](Lit lit) { return lower[lit.var] >= lit.bound; };
  const auto isFalse = [lower](Lit lit) { return -lower[lit.var ^ 1] < lit.bound; };
  Watch* kept = watches.data();
  Watch* read = kept;
  Watch* const end = read + watches.size();
  std::int64_t work = std::ssize(watches) / 2 + 1;
  bool consistent = true;
  while (read != end && consistent) {
    const Watch watch = *kept++ = *read++;
    if (isTrue(watch.blocker)) continue;
    if (watch.clause < 0) {
      consistent = trail.set(watch.blocker, {Reason::kClause, ~watch.clause});
      continue;
    }
    work += 4;
    Lit* const header = &arena_[watch.clause];
    Lit* const lits = header + kHeader;
    const int side = lits[1].var == falsified ? 1 : 0;
    const Lit own = lits[side];
    const Lit other = lits[1 - side];
    kept[-1].blocker = other;
    // In a shared slot the watched literal may not be false yet.
    if (isTrue(other) || !isFalse(own)) continue;

    const int size = header->var;
    const int resume = header->bound;
    int found = resume;
    while (found < size && isFalse(lits[found])) ++found;
    if (found == size) {
      found = 2;
      while (found < resume && isFalse(lits[found])) ++found;
      if (found == resume) {
        consistent = trail.set(other, {Reason::kClause, watch.clause});
        continue;
      }
    }
    header->bound = found;
    const Lit replacement = lits[found];
    if (isTrue(replacement)) {
      kept[-1].blocker = replacement;
      continue;
    }
    lits[side] = replacement;
    lits[found] = own;
    watches_[slots_.of(~replacement)].push_back({watch.clause, other});
    --kept;
  }
  trail.work += work;
  watches.erase(watches.begin() + (kept - watches.data()),
                watches.begin() + (read - watches.data()));
  return consistent;
}

void Clauses::bump(int clause) {
  setActivity(clause, activityOf(clause) + increment_);
}

void Clauses::decay() {
  constexpr float kGrowth = 1.001F;
  constexpr float kCeiling = 1e20F;
  increment_ *= kGrowth;
  if (increment_ < kCeiling) return;
  for (int clause = 0; clause < std::ssize(arena_); clause = next(clause)) {
    setActivity(clause, activityOf(clause) / kCeiling);
  }
  increment_ /= kCeiling;
}

float Clauses::medianActivity() const {
  std::vector<float> activities;
  for (int clause = 0; clause < std::ssize(arena_); clause = next(clause)) {
    if (glueOf(clause) > kCoreGlue) activities.push_back(activityOf(clause));
  }
  if (activities.empty()) return 0;
  const auto middle = activities.begin() + std::ssize(activities) / 2;
  std::nth_element(activities.begin(), middle, activities.end());
  return *middle;
}

void Clauses::reduce(const Trail& trail, Moves* moves) {
  const float median = medianActivity();
  Clauses old(slots_);
  old.arena_.swap(arena_);
  arena_.reserve(old.arena_.size());
  for (std::vector<Watch>& watches : watches_) watches.clear();
  learnedCount_ = 0;
  std::vector<Lit> open;
  for (int clause = 0; clause < std::ssize(old.arena_); clause = old.next(clause)) {
    if (old.glueOf(clause) > kCoreGlue && old.activityOf(clause) <= median) continue;
    const std::span<const Lit> lits = old.literals(clause);
    if (std::any_of(lits.begin(), lits.end(), [&](Lit lit) { return trail.isTrue(lit); })) continue;
    open.clear();
    std::copy_if(lits.begin(), lits.end(), std::back_inserter(open),
                 [&](Lit lit) { return !trail.isFalse(lit); });
    const int kept = add(open, old.glueOf(clause));
    setActivity(kept, old.activityOf(clause));
    if (moves != nullptr) moves->emplace_back(clause, kept);
  }
  trail.work += std::ssize(old.arena_) / 2 + std::ssize(watches_) / 4;
}

}  // namespace crewline::engine::clause_learning
