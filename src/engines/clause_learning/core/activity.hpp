#pragma once

#include <optional>
#include <vector>

#include "engines/clause_learning/core/slots.hpp"
#include "engines/clause_learning/core/trail.hpp"

namespace crewline::engine::clause_learning {

/// Ranks literals by their part in recent conflicts (VSIDS). A literal and its negation rank as
/// one.
class Activity {
 public:
  explicit Activity(const Slots& slots) : slots_(slots) {}

  /// Once the slots are made.
  void start();

  void bump(Lit lit, float weight = 1);
  void decay();

  /// The most active open literal, with the sign that it had in its last conflict.
  std::optional<Lit> best(const Trail& trail);
  void backtrack(int level);

  static constexpr double kUsualGrowth = 1.12;
  double growth = kUsualGrowth;

 private:
  static constexpr int kUnknown = -1;
  static constexpr int kSetAside = -2;

  struct Entry {
    Lit lit;
    float score = 0;
    int position = kUnknown;
  };
  struct Node {
    float score;
    int slot;
  };
  struct SetAside {
    int slot;
    int level;
  };

  void insert(int slot);
  void siftUp(int position, Node node);
  void removeTop();

  const Slots& slots_;
  std::vector<Entry> entries_;
  std::vector<Node> heap_;
  std::vector<SetAside> setAside_;  // Decided when they came to the top, by rising level.
  float increment_ = 1;
};

}  // namespace crewline::engine::clause_learning
