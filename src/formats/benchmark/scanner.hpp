#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/format.hpp"

namespace crewline::formats::benchmark {

/// Walks through a text of whole numbers. Its errors name the file and the line.
class Scanner {
 public:
  explicit Scanner(const Input& input);

  /// The next number on this line. `what` names it in messages, as in "a duration".
  std::int64_t number(std::string_view what, std::int64_t least, std::int64_t most);
  /// The next number, on this line or a later one.
  std::int64_t anyNumber(std::string_view what, std::int64_t least, std::int64_t most);
  /// Passes a character that must come next on this line.
  void expect(char symbol);

  /// Requires that nothing is left on this line, and moves to the next that is not blank.
  void endRow();
  /// Moves to the next line that is not blank, and returns what it passed.
  std::string_view skipLine();
  /// Passes the next `symbol` on this line.
  void skipPast(char symbol);
  /// Requires that only white space is left.
  void endFile();

  [[nodiscard]] bool atEnd() const { return at_ == text_.size(); }
  [[nodiscard]] bool atDigit() const { return !atEnd() && text_[at_] >= '0' && text_[at_] <= '9'; }
  /// Whether the line goes on with these words, whatever their case and spacing.
  [[nodiscard]] bool atWords(std::string_view words) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  [[noreturn]] void failExpecting(std::string_view what) const;
  [[nodiscard]] bool atLineEnd() const;
  void skipSpaces();
  void skipBlankLines();

  std::string path_;
  std::string text_;
  std::size_t at_ = 0;
};

}  // namespace crewline::formats::benchmark
