#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instance/amount_packing.hpp"
#include "instance/schedule.hpp"

/// Branch-and-bound over mode and delay alternatives; docs/branch-bound.md gives the method.
namespace crewline::engine::branch_bound {

/// Packed amounts that change over time.
class PackedSteps {
 public:
  /// Steps come in order, the first from 0.
  void append(Time from, const std::vector<Word>& amounts);

  [[nodiscard]] const Word* at(Time time) const { return amounts_.data() + stepAt(time) * words_; }
  /// The first step that begins after `time`, or kNever.
  [[nodiscard]] Time changeAfter(Time time) const;
  [[nodiscard]] bool steady() const { return from_.size() == 1; }

 private:
  [[nodiscard]] std::size_t stepAt(Time time) const { return steady() ? 0 : search(time); }
  [[nodiscard]] std::size_t search(Time time) const;

  std::size_t words_ = 0;
  std::vector<Time> from_;
  std::vector<Word> amounts_;
};

/// A mode that some best schedule may need.
struct Way {
  int job = 0;
  Time duration = 0;
  Time opening = 0;  ///< Its first start,
  Time closing = 0;  ///< and its last.
  /// Some demand grows as it runs, so an earlier start may be a worse one.
  bool rising = false;
  PackedSteps demand;       ///< By time since its start.
  std::vector<Word> least;  ///< What it holds throughout.
  std::vector<Word> extra;  ///< What it spends above the cheapest way of its job.
  int mode = 0;             ///< Its index in the instance's task.
};

/// A task. Jobs are numbered from the longest to the shortest.
struct Job {
  int firstWay = 0;
  int endWay = 0;
  Time shortest = 0;
  Time tail = 0;  ///< The critical sequence that follows its finish.
  BitSet predecessors;
  std::vector<int> successors;
  BitSet relatives;        ///< Itself, and all that come before or after it.
  std::vector<Word> peak;  ///< The most that it holds in any way and period.
  int task = 0;
};

enum class Direction : std::uint8_t { Forwards, Backwards };

/// An instance in the form that the tree search reads.
struct PackedInstance {
  const Instance* instance = nullptr;
  Direction direction = Direction::Forwards;
  std::vector<Job> jobs;
  std::vector<Way> ways;
  AmountPacking resources;
  PackedSteps emptyLoad;       ///< By time.
  std::vector<Word> roomiest;  ///< The empty load under each resource's highest capacity.
  AmountPacking budgets;
  std::vector<Word> leastSpent;  ///< The load on the budgets before any way's `extra`.
  bool varying = false;          ///< A demand or a capacity changes over time.

  [[nodiscard]] int jobCount() const { return static_cast<int>(jobs.size()); }
  [[nodiscard]] int wayCount() const { return static_cast<int>(ways.size()); }
  [[nodiscard]] bool multiMode() const { return ways.size() > jobs.size(); }
  [[nodiscard]] const Mode& modeOf(const Way& way) const {
    return instance->tasks[jobs[way.job].task].modes[way.mode];
  }
  /// Turns a schedule of the instance into one in this direction, and back.
  [[nodiscard]] Schedule oriented(Schedule schedule) const;
};

/// The first feature of the instance that a network cannot hold, in words for `refuse`.
std::optional<std::string> unsupportedFeature(const Instance& instance);

/// Whether a schedule read from its end is a schedule of the instance with its arcs turned round.
bool reversible(const Instance& instance);

/// Nothing: the instance has no schedule.
std::optional<PackedInstance> packedInstanceOf(const Instance& instance, Direction direction);

}  // namespace crewline::engine::branch_bound
