#pragma once

#include <bit>
#include <vector>

#include "instance/bit_set.hpp"
#include "instance/instance.hpp"

namespace crewline::engine {

/// Packs one amount for each of several limits into few words, so that one addition and one test
/// serve them all. A load begins as `emptyLoad(limits)`; the top bit of a lane turns on once the
/// amounts added to it pass its limit.
class AmountPacking {
 public:
  AmountPacking() = default;
  /// No limit, and no sum of amounts in one lane, is above `most`.
  AmountPacking(int count, Cost most)
      : count_(count),
        bits_(static_cast<int>(std::bit_width(static_cast<Word>(most))) + 1),
        perWord_(64 / bits_),
        words_((count + perWord_ - 1) / perWord_) {
    for (int lane = 1; lane <= perWord_; ++lane) guards_ |= Word{1} << (lane * bits_ - 1);
  }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int words() const { return words_; }
  [[nodiscard]] Word guards() const { return guards_; }

  [[nodiscard]] std::vector<Word> pack(const std::vector<Cost>& amounts) const {
    std::vector<Word> packed(words_);
    for (int lane = 0; lane < std::ssize(amounts); ++lane) {
      packed[lane / perWord_] |= static_cast<Word>(amounts[lane]) << (lane % perWord_ * bits_);
    }
    return packed;
  }

  [[nodiscard]] std::vector<Word> emptyLoad(std::vector<Cost> limits) const {
    for (Cost& limit : limits) limit = (Cost{1} << (bits_ - 1)) - 1 - limit;
    return pack(limits);
  }

  [[nodiscard]] Cost amountIn(const std::vector<Word>& amounts, int lane) const {
    const Word shifted = amounts[lane / perWord_] >> (lane % perWord_ * bits_);
    return static_cast<Cost>(shifted & ((Word{1} << (bits_ - 1)) - 1));
  }
  /// What a load leaves of its limit.
  [[nodiscard]] Cost roomIn(const std::vector<Word>& load, int lane) const {
    return (Cost{1} << (bits_ - 1)) - 1 - amountIn(load, lane);
  }

  [[nodiscard]] bool fits(const Word* load, const Word* amounts) const {
    Word passed = 0;
    for (int word = 0; word < words_; ++word) passed |= load[word] + amounts[word];
    return (passed & guards_) == 0;
  }

  /// Compares two loads that are within their limits, lane by lane.
  [[nodiscard]] bool atMost(const Word* first, const Word* second) const {
    Word held = guards_;
    for (int word = 0; word < words_; ++word) held &= (second[word] | guards_) - first[word];
    return held == guards_;
  }

  void add(Word* load, const Word* amounts) const {
    for (int word = 0; word < words_; ++word) load[word] += amounts[word];
  }
  void subtract(Word* load, const Word* amounts) const {
    for (int word = 0; word < words_; ++word) load[word] -= amounts[word];
  }

 private:
  int count_ = 0;
  int bits_ = 1;
  int perWord_ = 1;
  int words_ = 0;
  Word guards_ = 0;
};

}  // namespace crewline::engine
