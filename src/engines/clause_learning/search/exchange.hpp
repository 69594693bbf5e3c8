#pragma once

#include <mutex>
#include <span>
#include <vector>

#include "engines/clause_learning/core/literal.hpp"

namespace crewline::engine::clause_learning {

/// Short clauses passed between searches of identical encodings. Each holds for every schedule that
/// beats the incumbent.
class Exchange {
 public:
  struct Batch {
    std::vector<Lit> lits;
    std::vector<int> sizes;
    std::vector<int> glues;

    void add(std::span<const Lit> clause, int glue);
    void append(const Batch& other);
  };

  /// Returns the new member's number.
  int join();
  /// Hands `batch` to the other members, and replaces it with what they have sent.
  void trade(int member, Batch& batch);

 private:
  std::mutex mutex_;
  std::vector<Batch> inboxes_;
};

}  // namespace crewline::engine::clause_learning
