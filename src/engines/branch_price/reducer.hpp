#pragma once

#include <utility>
#include <vector>

#include "engines/branch_price/configuration.hpp"
#include "engines/branch_price/domains.hpp"
#include "instance/effort.hpp"

namespace crewline::engine::branch_price {

/// Removes starts that are in no schedule of a node. With every reduction off it still finds the
/// true conflicts: fixed tasks that break a link or overload a resource.
class Reducer {
 public:
  Reducer(const StartTable& table, const Configuration& configuration, Effort& effort);

  /// The static reduction: each task's window under the longest paths to and from it.
  void endBy(Domains& domains, Time end);
  /// The dynamic reduction or, with propagation, all that follows from the changed tasks.
  void reduce(Domains& domains, const std::vector<int>& changed);
  /// Tries the first and the last starts of each task, and removes those that propagation refutes.
  void shave(Domains& domains, Work mostWork);

 private:
  /// What a task holds in every one of its starts.
  struct Part {
    int resource;
    Time begin;
    Time end;
    Amount amount;
  };

  void findDisjointPairs();
  template <typename Rejects>
  void narrow(Domains& domains, int task, Rejects&& rejects);
  void enqueue(int task);
  void followLinks(Domains& domains);
  void separatePairs(Domains& domains);
  void keepBudgets(Domains& domains);
  void keepCapacities(Domains& domains);
  void findParts(const Domains& domains, int task);
  void hold(int task, int sign);
  void removeCrowded(Domains& domains, int task);
  bool shaveEnd(Domains& domains, int task, bool earliest);

  const StartTable& table_;
  const Instance& instance_;
  const Configuration& configuration_;
  Effort& effort_;
  bool onlyFixed_ = false;  ///< Tasks with a choice left are not to be narrowed.

  std::vector<int> queue_;
  std::vector<char> queued_;
  std::vector<std::vector<Part>> held_;  ///< By task, what it holds from any start to its finish.
  std::vector<std::vector<int>> disjoint_;  ///< By task, those that it cannot overlap.
  std::vector<int> moved_;  ///< Tasks whose disjoint ones have not yet seen their change.
  std::vector<std::vector<Part>> parts_;

  // By resource, then period.
  std::vector<std::vector<Amount>> capacity_;
  std::vector<std::vector<Amount>> free_;
  std::vector<Amount> leastFree_;
  std::vector<int> shortages_;  ///< By period, how many before it lack an amount.
  std::vector<char> crowded_;   ///< By start.
  Domains trial_;
};

}  // namespace crewline::engine::branch_price
