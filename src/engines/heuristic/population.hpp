#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "engines/heuristic/decoder.hpp"
#include "engines/heuristic/list_sorter.hpp"

namespace crewline::engine::heuristic {

/// A genetic search for the fittest schedule under given capacities. It starts small, so that it is
/// good early, and starts afresh with more members each time it stalls.
class Population {
 public:
  /// The table must be viable.
  Population(const ModeTable& modes, Effort& effort, Random& random);

  /// Makes one more schedule, and says whether it is the fittest so far.
  bool step();
  /// Takes in the order and modes of a schedule from elsewhere, and says the same.
  bool adopt(const Schedule& schedule);

  [[nodiscard]] Fitness bestFitness() const { return bestFitness_; }
  [[nodiscard]] const Schedule& bestSchedule() const { return bestSchedule_; }

 private:
  struct Member {
    Fitness fitness;
    Schedule schedule;
    std::array<std::vector<int>, 2> lists;  // By start, and by descending finish.
    std::uint64_t signature = 0;
  };
  /// The places [first, last) of a list.
  struct Section {
    int first = 0;
    int last = 0;
  };

  void found();
  void breed();
  void restart();
  [[nodiscard]] int tournament();
  [[nodiscard]] Section slackSection(const Member& member);
  void cross(const Member& father, const Member& mother);
  void shiftTask();
  /// A start to give the decoder, so that a task waits for its target or does not.
  [[nodiscard]] Time patience();
  void shiftTarget();
  void changeMode();
  void evaluate(Fitness cutoff);
  void store(Member& member);
  [[nodiscard]] std::uint64_t childSignature() const;

  const Instance& instance_;
  const ModeTable& modes_;
  Effort& effort_;
  Random& random_;
  std::unique_ptr<Decoder> decoder_;
  std::optional<ScheduleBuilder> parallelBuilder_;
  std::vector<Member> members_;
  std::size_t size_;
  std::int64_t founded_ = 0;
  std::int64_t births_ = 0;
  std::int64_t lastGain_ = 0;
  Fitness roundBest_ = kUnfit;
  Fitness bestFitness_ = kUnfit;
  Schedule bestSchedule_;
  Recipe recipe_;
  Schedule child_;
  Fitness childFitness_;
  std::vector<int> place_;  // By task, its place in a list.
  std::vector<int> scratch_;
  std::vector<Time> times_;
  ListSorter sorter_;
};

}  // namespace crewline::engine::heuristic
