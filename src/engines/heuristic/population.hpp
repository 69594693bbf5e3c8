#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engines/heuristic/decoder.hpp"
#include "engines/heuristic/list_sorter.hpp"

namespace crewline::engine::heuristic {

/// A genetic search for the fittest schedule under given capacities. It works in rounds, each begun
/// afresh. The first is small, so that it is good early, and lasts until it stalls. Each later one
/// is larger, and drops its least fit members as it goes, so that it converges just as it ends.
class Population {
 public:
  class Harbour;

  /// The table must be viable.
  Population(const ModeTable& modes, Effort& effort, Random& random);

  /// Makes one more schedule, and says whether it is the fittest so far.
  bool step();
  /// Takes in the order and modes of a schedule from elsewhere, and says the same.
  bool adopt(const Schedule& schedule);

  /// Whether the first round is over, which shows how long a round needs for its size.
  [[nodiscard]] bool seasoned() const { return birthsPerFounder_ > 0; }
  [[nodiscard]] std::int64_t made() const { return made_; }
  /// Once seasoned: begins a round of about so many schedules, and no more after it. It trades
  /// members with the other populations of the harbour, which must have equal mode tables.
  void beginLastRound(double schedules, Harbour& harbour);
  /// Tells the last round the part of it that is left.
  void pace(double left) { left_ = left; }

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
  [[nodiscard]] bool inLastRound() const { return harbour_ != nullptr; }
  void beginRound(double founders);
  void shrink();
  void trade();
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
  std::size_t founders_;
  double birthsPerFounder_ = 0;
  double left_ = 1;             // The part of the round.
  Harbour* harbour_ = nullptr;  // Only in the last round.
  std::int64_t made_ = 0;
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

/// Where populations on different threads swap members, which makes them breed as one.
class Population::Harbour {
  friend class Population;
  std::mutex mutex_;
  std::optional<Member> waiting_;
};

}  // namespace crewline::engine::heuristic
