#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace crewline::engine {

using Word = std::uint64_t;

/// A set of the numbers below a fixed size. Sets that meet in one operation have the same size.
class BitSet {
 public:
  BitSet() = default;
  explicit BitSet(int size) : words_((size + 63) / 64) {}

  [[nodiscard]] bool has(int item) const { return (words_[item >> 6] >> (item & 63) & 1) != 0; }
  void add(int item) { words_[item >> 6] |= Word{1} << (item & 63); }
  void remove(int item) { words_[item >> 6] &= ~(Word{1} << (item & 63)); }

  /// Copies without the library call that assignment costs.
  void copy(const BitSet& other) {
    combine(other, [](Word, Word theirs) { return theirs; });
  }
  void unite(const BitSet& other) {
    combine(other, [](Word ours, Word theirs) { return ours | theirs; });
  }
  void intersect(const BitSet& other) {
    combine(other, [](Word ours, Word theirs) { return ours & theirs; });
  }
  void subtract(const BitSet& other) {
    combine(other, [](Word ours, Word theirs) { return ours & ~theirs; });
  }

  [[nodiscard]] bool within(const BitSet& other) const {
    for (std::size_t index = 0; index < words_.size(); ++index) {
      if ((words_[index] & ~other.words_[index]) != 0) return false;
    }
    return true;
  }

  /// The least member, or -1.
  [[nodiscard]] int first() const {
    for (std::size_t index = 0; index < words_.size(); ++index) {
      if (words_[index] != 0) return static_cast<int>(index * 64) + std::countr_zero(words_[index]);
    }
    return -1;
  }

  template <typename Visit>
  void forEach(Visit&& visit) const {
    for (std::size_t index = 0; index < words_.size(); ++index) {
      for (Word rest = words_[index]; rest != 0; rest &= rest - 1) {
        visit(static_cast<int>(index * 64) + std::countr_zero(rest));
      }
    }
  }

  [[nodiscard]] const std::vector<Word>& words() const { return words_; }

 private:
  template <typename Operation>
  void combine(const BitSet& other, Operation operation) {
    if (words_.size() == 1) {
      words_[0] = operation(words_[0], other.words_[0]);
      return;
    }
    for (std::size_t index = 0; index < words_.size(); ++index) {
      words_[index] = operation(words_[index], other.words_[index]);
    }
  }

  std::vector<Word> words_;
};

}  // namespace crewline::engine
