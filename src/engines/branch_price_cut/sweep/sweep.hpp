#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "engines/branch_price_cut/sweep/labour_prices.hpp"

namespace crewline::engine::branch_price_cut {

/// Decides whether a domain's largest crews suffice, by dynamic programming over partial schedules.
///
/// Layer n holds states with n jobs placed. A state is when each unit of each crew is free and when
/// each other job can start; it is dropped if another is nowhere later, or by the labour prices.
/// Keeping only the most promising states of a layer makes it a beam search, and a run that never
/// had to do so is a proof.
class Sweep {
 public:
  enum class Verdict : std::uint8_t { Running, Found, Refuted, TooNarrow };

  /// The domain must be narrowed and must suit a Course. `width` limits the states in a layer.
  Sweep(const ShiftModel& model, const Domain& domain, Direction direction, int width,
        Search& search);

  /// The greatest width that keeps a sweep within about `bytes` of memory.
  static int widthWithin(const ShiftModel& model, const Crews& crews, std::int64_t bytes);

  /// Does about a millisecond's work. Call it again only after Running.
  Verdict step();
  /// After Found.
  [[nodiscard]] Schedule schedule();

 private:
  /// The states of a layer that have placed the same jobs, or whose sets share a key.
  struct Group {
    std::uint64_t key = 0;
    std::vector<Tick> states;
    std::vector<int> moves;  // By state, its index in the layer's part of the trail.
  };
  struct Move {
    int parent = 0;
    std::int16_t job = 0;
    std::int16_t option = 0;
  };
  /// A state of the next layer, kept as the way to make it.
  struct Candidate {
    float promise = 0;
    int group = 0;
    int state = 0;
    std::int16_t job = 0;
    std::int16_t option = 0;
    bool operator<(const Candidate& other) const { return promise < other.promise; }
  };

  [[nodiscard]] Tick startOf(const Tick* state, int job, const Course::Option& option) const;
  void place(Tick* state, int job, const Course::Option& option) const;
  /// Carries the times forward. Returns how much is to spare, or -1 if the state is a dead end.
  float settle(Tick* state);
  void expand(int group, int index);
  void admit(const Candidate& candidate);
  Verdict closeLayer();

  const ShiftModel& model_;
  Search& search_;
  Course course_;
  LabourPrices prices_;
  int width_;
  std::vector<int> firstUnit_;  // By trade, and one more: where the jobs' times begin in a state.
  int stride_ = 0;
  std::vector<std::uint64_t> keys_;
  std::vector<Tick> root_;

  std::vector<Group> layer_;
  std::vector<Group> next_;
  std::unordered_map<std::uint64_t, int> groupByKey_;
  std::vector<Candidate> candidates_;
  std::vector<std::vector<Move>> trail_;
  int groupAt_ = 0;
  int stateAt_ = 0;
  bool truncated_ = false;
  Work work_ = 0;

  std::vector<Tick> child_;
  std::vector<Tick> finishes_;
  std::vector<Tick> firstStarts_;
  std::vector<int> ready_;
};

}  // namespace crewline::engine::branch_price_cut
