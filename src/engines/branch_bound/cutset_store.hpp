#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "engines/branch_bound/node.hpp"
#include "instance/search.hpp"

namespace crewline::engine::branch_bound {

/// The nodes that have been searched to the end, hashed by the jobs that they had started, which
/// determine the cutset. It grows on demand; at its memory limit it forgets everything and begins
/// again, since a depth-first search has the most use for recent nodes.
class CutsetStore {
 public:
  CutsetStore(const PackedInstance& model, std::size_t memoryBytes);

  /// Whether a stored node can do all that this one can: it is no later, has spent no more, has no
  /// other bans, and whatever it still runs at this node's time runs here too, for no less long.
  /// The stored node may also have started one more job, if that has no choice of way.
  bool dominates(const Node& node);
  /// Keeps the node, in place of those that it dominates.
  void add(const Node& node);

  /// The work done since the last call.
  Work takeWork() { return std::exchange(work_, 0); }

 private:
  static constexpr int kShardBits = 6;
  static constexpr int kHashBits = 27;
  static constexpr Word kHashMask = (Word{1} << kHashBits) - 1;

  /// The nodes with one set of started jobs: that set, then a record for each node.
  struct Bucket {
    Word* words = nullptr;
    std::uint32_t size = 0;  ///< In words.
    std::uint32_t hash : kHashBits = 0;
    std::uint32_t order : 32 - kHashBits = 0;  ///< Its block holds 2^order words.
  };

  /// Each shard grows alone, which keeps pauses short.
  struct Shard {
    std::vector<Bucket> buckets;
    std::size_t used = 0;
  };

  Bucket* find(const BitSet& started, Word hash);
  void writeRecord(const Node& node);
  bool holdsBetter(const BitSet& started, int spareWay);
  [[nodiscard]] bool dominates(const Word* better, const Word* worse, int spareWay) const;
  void grow(Shard& shard);
  void reserve(Bucket& bucket, std::size_t words);
  Word* allocate(int order);
  void clear();

  const PackedInstance& model_;
  std::size_t memoryLimit_;
  std::size_t memory_ = 0;
  std::size_t keyWords_;
  std::size_t headWords_;  ///< Of a record, those before its runs.
  std::array<Shard, 1U << kShardBits> shards_;

  std::vector<std::unique_ptr<Word[]>> chunks_;
  Word* unused_ = nullptr;
  std::size_t unusedWords_ = 0;
  std::array<std::vector<Word*>, 32> freeBlocks_;  ///< By the logarithm of their size.

  std::vector<Word> record_;
  BitSet key_;
  Work work_ = 0;
};

}  // namespace crewline::engine::branch_bound
