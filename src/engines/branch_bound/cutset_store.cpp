#include "engines/branch_bound/cutset_store.hpp"

#include <algorithm>
#include <bit>

// A record is a pair (time, number of runs), the spent words, the banned words, and a pair
// (finish, way) for each run, by ascending way.
namespace crewline::engine::branch_bound {
namespace {

constexpr std::size_t kFewestBuckets = 16;
constexpr std::size_t kSmallestChunk = 1U << 10;
constexpr std::size_t kLargestChunk = 1U << 17;
/// About one miss in the cache.
constexpr Work kLookUpWork = 5;
constexpr int kNoWay = -1;

Word pairOf(Time time, std::size_t number) {
  return static_cast<Word>(time) << 32 | number;
}

Time timeIn(Word pair) {
  return static_cast<Time>(pair >> 32);
}

int numberIn(Word pair) {
  return static_cast<int>(static_cast<std::uint32_t>(pair));
}

Word hashOf(const BitSet& set) {
  Word hash = 0;
  for (const Word word : set.words()) {
    hash = (hash ^ word ^ (word >> 29)) * 0x9e3779b97f4a7c15U;
    hash = (hash ^ (hash >> 32)) * 0xbf58476d1ce4e5b9U;
  }
  return hash ^ (hash >> 32);
}

}  // namespace

CutsetStore::CutsetStore(const PackedInstance& model, std::size_t memoryBytes)
    : model_(model),
      memoryLimit_(memoryBytes),
      keyWords_(Node(model).started.words().size()),
      headWords_(1 + model.budgets.words() + Node(model).banned.words().size()),
      key_(model.jobCount()) {}

[[gnu::always_inline]] inline bool CutsetStore::dominates(const Word* better, const Word* worse,
                                                          int spareWay) const {
  const Time time = timeIn(*worse);
  Word wider = 0;
  for (std::size_t word = 1 + model_.budgets.words(); word < headWords_; ++word) {
    wider |= better[word] & ~worse[word];
  }
  if (wider != 0 || timeIn(*better) > time || !model_.budgets.atMost(better + 1, worse + 1)) {
    return false;
  }
  const Word* match = worse + headWords_;
  const Word* const lastMatch = match + numberIn(*worse);
  for (const Word *run = better + headWords_, *end = run + numberIn(*better); run != end; ++run) {
    const int way = numberIn(*run);
    if (timeIn(*run) <= time || way == spareWay) continue;
    while (match != lastMatch && numberIn(*match) < way) ++match;
    if (match == lastMatch || numberIn(*match) != way || *match < *run) return false;
    if (*match != *run && model_.ways[way].rising) return false;
  }
  return true;
}

bool CutsetStore::dominates(const Node& node) {
  writeRecord(node);
  bool found = holdsBetter(node.started, kNoWay);
  key_.copy(node.started);
  node.open.forEach([&](int index) {
    const Job& job = model_.jobs[index];
    if (found || node.started.has(index) || job.endWay - job.firstWay > 1) return;
    key_.add(index);
    found = holdsBetter(key_, model_.ways[job.firstWay].rising ? kNoWay : job.firstWay);
    key_.remove(index);
  });
  return found;
}

/// A stored node may run `spareWay` for as long as it likes, since it is free to interrupt it.
bool CutsetStore::holdsBetter(const BitSet& started, int spareWay) {
  const Bucket* bucket = find(started, hashOf(started));
  if (bucket == nullptr || bucket->words == nullptr) return false;
  const Word* record = bucket->words + keyWords_;
  const Word* const end = bucket->words + bucket->size;
  while (record != end && !dominates(record, record_.data(), spareWay)) {
    record += headWords_ + numberIn(*record);
  }
  work_ += (record - bucket->words) / 8;
  return record != end;
}

void CutsetStore::add(const Node& node) {
  if (memory_ > memoryLimit_) clear();
  writeRecord(node);
  const Word hash = hashOf(node.started);
  Shard& shard = shards_[hash >> (64 - kShardBits)];
  if (2 * shard.used >= shard.buckets.size()) grow(shard);
  Bucket& bucket = *find(node.started, hash);
  if (bucket.words == nullptr) {
    ++shard.used;
    reserve(bucket, keyWords_ + record_.size());
    bucket.hash = hash & kHashMask;
    bucket.size = static_cast<std::uint32_t>(keyWords_);
    std::copy_n(node.started.words().begin(), keyWords_, bucket.words);
  } else {
    Word* kept = bucket.words + keyWords_;
    for (const Word* record = kept; record != bucket.words + bucket.size; ++work_) {
      const std::size_t length = headWords_ + numberIn(*record);
      if (!dominates(record_.data(), record, kNoWay)) {
        if (kept != record) std::copy_n(record, length, kept);
        kept += length;
      }
      record += length;
    }
    bucket.size = static_cast<std::uint32_t>(kept - bucket.words);
    reserve(bucket, bucket.size + record_.size());
  }
  for (const Word word : record_) bucket.words[bucket.size++] = word;
}

/// The set's bucket, or the empty one where it belongs; null while its shard has none at all.
CutsetStore::Bucket* CutsetStore::find(const BitSet& started, Word hash) {
  std::vector<Bucket>& buckets = shards_[hash >> (64 - kShardBits)].buckets;
  if (buckets.empty()) return nullptr;
  work_ += kLookUpWork;
  const std::size_t mask = buckets.size() - 1;
  for (std::size_t index = hash & mask;; index = (index + 1) & mask) {
    Bucket& bucket = buckets[index];
    if (bucket.words == nullptr) return &bucket;
    if (bucket.hash != (hash & kHashMask)) continue;
    Word difference = 0;
    for (std::size_t word = 0; word < keyWords_; ++word) {
      difference |= bucket.words[word] ^ started.words()[word];
    }
    if (difference == 0) return &bucket;
  }
}

void CutsetStore::writeRecord(const Node& node) {
  record_.clear();
  record_.push_back(pairOf(node.time, node.running.size()));
  for (const Word word : node.spent) record_.push_back(word);
  for (const Word word : node.banned.words()) record_.push_back(word);
  for (const Run run : node.running) record_.push_back(pairOf(run.finish, run.way));
}

void CutsetStore::grow(Shard& shard) {
  std::vector<Bucket> larger(std::max(kFewestBuckets, 2 * shard.buckets.size()));
  const std::size_t mask = larger.size() - 1;
  for (const Bucket& bucket : shard.buckets) {
    if (bucket.words == nullptr) continue;
    std::size_t index = bucket.hash & mask;
    while (larger[index].words != nullptr) index = (index + 1) & mask;
    larger[index] = bucket;
  }
  memory_ += (larger.size() - shard.buckets.size()) * sizeof(Bucket);
  work_ += std::ssize(larger);
  shard.buckets = std::move(larger);
}

void CutsetStore::reserve(Bucket& bucket, std::size_t words) {
  const int order = static_cast<int>(std::bit_width(words - 1));
  if (order <= bucket.order) return;
  Word* block = allocate(order);
  if (bucket.words != nullptr) {
    std::copy_n(bucket.words, bucket.size, block);
    freeBlocks_[bucket.order].push_back(bucket.words);
  }
  bucket.words = block;
  bucket.order = order;
}

Word* CutsetStore::allocate(int order) {
  const std::size_t words = std::size_t{1} << order;
  if (std::vector<Word*>& blocks = freeBlocks_[order]; !blocks.empty()) {
    Word* block = blocks.back();
    blocks.pop_back();
    return block;
  }
  if (unusedWords_ < words) {
    unusedWords_ =
        std::max(words, std::clamp(memory_ / sizeof(Word) / 4, kSmallestChunk, kLargestChunk));
    unused_ = chunks_.emplace_back(std::make_unique_for_overwrite<Word[]>(unusedWords_)).get();
    memory_ += unusedWords_ * sizeof(Word);
  }
  unusedWords_ -= words;
  return std::exchange(unused_, unused_ + words);
}

void CutsetStore::clear() {
  shards_ = {};
  chunks_.clear();
  freeBlocks_ = {};
  unusedWords_ = 0;
  memory_ = 0;
}

}  // namespace crewline::engine::branch_bound
