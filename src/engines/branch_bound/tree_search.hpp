#pragma once

#include <optional>

#include "engines/branch_bound/alternatives.hpp"
#include "engines/branch_bound/cutset_store.hpp"
#include "engines/branch_bound/measure_fitter.hpp"
#include "engines/branch_bound/packing_bound.hpp"

namespace crewline::engine::branch_bound {

/// The depth-first search of one network, with its own stack so that it can stop at any node.
class TreeSearch {
 public:
  TreeSearch(Search& search, PackedInstance model, const Rules& rules, std::size_t memoryBytes);

  /// Goes on for about `slice`. False: the tree is exhausted, which settles the search.
  bool run(Work slice);

 private:
  void step();
  void advance(Node& parent, Node& child);
  bool narrowWays(Node& node);
  void enter();
  void offerSchedule();
  void fitMeasure();
  void countWork(int depth);
  void checkWitness(const Node& pruned) const;
  [[nodiscard]] Time leastOpenBound() const;
  [[nodiscard]] Time limit() const;

  Search& search_;
  const PackedInstance model_;
  const Rules rules_;
  WorkBound workBound_;
  std::optional<PackingBound> packingBound_;
  std::optional<MeasureFitter> fitter_;
  AlternativeLister lister_;
  CutsetStore store_;

  /// The path from the root is its first `depth_` nodes; the rest keep their memory for reuse.
  std::vector<Node> stack_;
  int depth_ = 0;
  std::vector<Word> committed_;

  Work work_ = 0;
  Work reported_ = 0;
  Work nextFit_;
  Work fitWork_;
  Work fitSpacing_;
  std::int64_t nodes_ = 0;
  std::int64_t cutsetPrunes_ = 0;
};

}  // namespace crewline::engine::branch_bound
