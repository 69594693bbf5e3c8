#pragma once

#include <memory>
#include <optional>

#include "engines/branch_price/branching.hpp"
#include "engines/branch_price/reducer.hpp"
#include "engines/branch_price/serial_schedules.hpp"
#include "lp/search_tree.hpp"

namespace crewline::engine::branch_price {

/// The depth-first search, with column generation at each node.
class StartTree {
 public:
  /// Looks at the schedules that end by `horizon`, which must include an optimal one if any exists.
  StartTree(Search& search, const Configuration& configuration, Time horizon, Effort& effort,
            SerialSchedules& schedules);

  /// Narrows the root to the incumbent, shaving it for a while, and says whether it is left empty.
  bool refutesRoot(Work shaving);
  /// Searches until the search is over or no node is left.
  void run();

 private:
  struct Node {
    std::shared_ptr<const Domains> parent;  ///< Null at the root.
    Decision decision;

    [[nodiscard]] std::size_t bytes() const { return parent ? parent->bytes() : 0; }
  };

  void explore(const Node& node, NodeBound bound);
  bool renewMaster();
  void narrow(Domains& domains, const Node& node);
  std::vector<Share> relax(Domains& domains, NodeBound& bound, int cutRounds);
  bool generateColumns(const Domains& domains, NodeBound& bound);
  void removeDearStarts(Domains& domains);
  void lookForSchedules(const std::vector<Share>& solution);
  void offer(const std::vector<int>& starts);
  [[nodiscard]] bool holdsWitness(const Domains& domains) const;
  void checkWitness(bool heldBefore, const Domains& domains, Cost bound) const;
  [[nodiscard]] Cost cutoff() const;

  Search& search_;
  const Configuration& configuration_;
  SerialSchedules& schedules_;
  const StartTable table_;
  std::vector<int> allTasks_;
  Reducer reducer_;
  Domains root_;
  std::unique_ptr<Master> master_;
  Cost rootCutoff_ = kNoCost;    ///< What the root was last narrowed to.
  Cost masterCutoff_ = kNoCost;  ///< And what the master was built for.
  double pricedBound_ = 0;       ///< From the last pricing.
  SearchTree<Node> tree_;
};

}  // namespace crewline::engine::branch_price
