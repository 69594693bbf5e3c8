#pragma once

#include <array>
#include <vector>

#include "crewline/project.hpp"

namespace crewline {

/// A level for each of the periods [0, end), at first 0. It is a segment tree that splits only
/// where the level changes, so each call takes logarithmic time however long the spans are.
class LevelTree {
 public:
  explicit LevelTree(Time end) : whole_{0, end} {}

  void add(Span span, Amount amount) { add(0, whole_, span, amount); }
  /// The first period of `span` whose level is below `amount`, else `span.end`.
  [[nodiscard]] Time firstBelow(Span span, Amount amount) const {
    return firstBelow(0, whole_, span, amount);
  }

 private:
  struct Node {
    Amount added = 0;  ///< To all its periods.
    Amount least = 0;  ///< Of its periods, counting what was added here and below.
    int children = 0;  ///< The first of two neighbours; 0 for a leaf.
  };

  static std::array<Span, 2> halves(Span covered);
  void add(int node, Span covered, Span span, Amount amount);
  [[nodiscard]] Time firstBelow(int node, Span covered, Span span, Amount amount) const;

  Span whole_;
  std::vector<Node> nodes_{Node{}};
};

}  // namespace crewline
