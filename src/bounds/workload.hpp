#pragma once

#include <map>
#include <vector>

#include "bounds/packing_weights.hpp"
#include "instance/clocks.hpp"
#include "instance/windows.hpp"

namespace crewline::engine {

/// The work that some of a resource's users ask of it, laid on the time that their calendars open.
class Workload {
 public:
  /// A use of a task's only mode or, where it has several, the least that any of them asks.
  struct Job {
    int task = 0;
    const Use* use = nullptr;
  };

  struct Piece {
    Job job;
    Cost rate = 0;  // The most that it does in a period.
    Cost work = 0;
  };

  /// No more of the resource than `peak` is supplied in any period.
  Workload(const Instance& instance, int resource, SharedTime clock, const std::vector<Job>& jobs,
           const PackingWeights& weights, Amount peak);

  [[nodiscard]] int resource() const { return resource_; }
  [[nodiscard]] const WorkingTime* clock() const { return clock_.get(); }
  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  /// The most work that the resource ever takes in a period.
  [[nodiscard]] Cost mostSupply() const;
  /// Roughly when the resource would be done, working without a break from time 0.
  [[nodiscard]] Time busyUntil() const { return busyUntil_; }
  /// Looks for a stretch of time that must hold more of the work than the capacity allows. Work
  /// that a task's window lets it do before or after the stretch does not count.
  [[nodiscard]] bool overflows(const std::vector<Window>& windows) const {
    return shortfall(windows) > 0;
  }
  /// What each period of such a stretch lacks, rounded up; 0 if it finds none.
  [[nodiscard]] Cost shortfall(const std::vector<Window>& windows) const;

 private:
  const Instance* instance_;
  int resource_;
  SharedTime clock_;
  std::vector<Piece> pieces_;
  std::vector<std::pair<Time, Cost>> supply_;  // Steps on the clock.
  Time busyUntil_ = 0;
};

/// For each resource that can be short, its work on several sets of its users' calendars, plain and
/// weighted for packing. The busiest come first.
std::vector<Workload> workloadsOf(const Instance& instance, Unions& unions);

/// Raises bounds on the resources' peaks until those workloads fit the windows, or the peak is
/// above the resource's capacity.
void raisePeaksToWork(const Instance& instance, const std::vector<Window>& windows,
                      std::vector<Amount>& peaks);

}  // namespace crewline::engine
