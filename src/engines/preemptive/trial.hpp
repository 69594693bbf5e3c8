#pragma once

#include <vector>

#include "engines/preemptive/set_finder.hpp"
#include "instance/windows.hpp"
#include "lp/lp.hpp"

namespace crewline::engine::preemptive {

/// Tasks that work together, and about when.
struct Column {
  std::vector<int> tasks;
  Time time = 0;
};

/// The linear program for one finish. The windows cut time into slices, each of which is shared
/// among sets of tasks so that every task gets its duration. It minimises the overtime, in which
/// any task may work.
class Trial {
 public:
  enum class Step : std::uint8_t {
    Grown,    ///< It found sets that may save overtime.
    Stalled,  ///< It found none with this effort.
    Refuted,  ///< No schedule fits the windows.
    Fits,     ///< No overtime is needed, or the solver failed.
  };

  /// Begins with those of the seeds that the windows allow.
  Trial(Search& search, SetFinder& finder, const std::vector<Window>& windows,
        const std::vector<Column>& seeds);

  /// Solves the program, and looks for better sets with this effort for each slice.
  Step step(Work effort);

  /// As of the last step.
  [[nodiscard]] double overtime() const { return overtime_; }
  [[nodiscard]] const std::vector<Column>& usedColumns() const { return used_; }

 private:
  struct Slice {
    Time begin = 0;
    Time length = 0;
    std::vector<int> tasks;  // Those whose windows reach into it.
  };

  void cutSlices(const std::vector<Window>& windows);
  void add(std::vector<int> tasks, int slice);
  void dropIdleColumns();
  Step price(const std::vector<double>& duals, Work effort);

  Search& search_;
  SetFinder& finder_;
  LinearProgram program_;
  std::vector<Time> durations_;
  std::vector<int> lasting_;  // The tasks that take time.
  std::vector<Slice> slices_;
  std::vector<Column> columns_;
  std::vector<Column> used_;
  double overtime_ = 0;
};

}  // namespace crewline::engine::preemptive
