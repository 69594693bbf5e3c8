#include "formats/benchmark/scanner.hpp"

#include <fmt/format.h>

#include <charconv>

#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/text.hpp"

namespace crewline::formats::benchmark {
namespace {

bool isSpace(char byte) {
  constexpr char kDosEndOfFile = '\x1A';
  return byte == ' ' || byte == '\t' || byte == kDosEndOfFile;
}

bool isLineEnd(char byte) {
  return byte == '\n' || byte == '\r';
}

}  // namespace

Scanner::Scanner(const Input& input) : path_(input.path), text_(decode(input).utf8) {
  skipBlankLines();
  if (atEnd()) throw InputError(path_ + ": the file is empty");
}

std::int64_t Scanner::number(std::string_view what, std::int64_t least, std::int64_t most) {
  skipSpaces();
  std::int64_t value = 0;
  const char* const first = text_.data() + at_;
  const auto [last, error] = std::from_chars(first, first + (text_.size() - at_), value);
  const bool whole = *last == '\0' || *last == ']' || isSpace(*last) || isLineEnd(*last);
  if (last == first || !whole) failExpecting(what);
  if (error != std::errc() || value < least || value > most) {
    failExpecting(least == most ? fmt::format("{} {}", what, least)
                                : fmt::format("{} from {} to {}", what, least, most));
  }
  at_ += last - first;
  return value;
}

std::int64_t Scanner::anyNumber(std::string_view what, std::int64_t least, std::int64_t most) {
  skipBlankLines();
  return number(what, least, most);
}

void Scanner::expect(char symbol) {
  skipSpaces();
  if (text_[at_] != symbol) failExpecting(inQuotes({&symbol, 1}));
  ++at_;
}

void Scanner::endRow() {
  skipSpaces();
  if (!atLineEnd()) failExpecting("the end of the line");
  skipBlankLines();
}

std::string_view Scanner::skipLine() {
  const std::size_t begin = at_;
  while (!atLineEnd()) ++at_;
  const std::string_view passed = std::string_view(text_).substr(begin, at_ - begin);
  skipBlankLines();
  return passed;
}

void Scanner::skipPast(char symbol) {
  while (!atLineEnd() && text_[at_] != symbol) ++at_;
  expect(symbol);
}

void Scanner::endFile() {
  skipBlankLines();
  if (!atEnd()) failExpecting("the end of the file");
}

bool Scanner::atWords(std::string_view words) const {
  constexpr char kCaseBit = 0x20;
  std::size_t at = at_;
  for (const char letter : words) {
    if (letter == ' ') continue;
    while (isSpace(text_[at])) ++at;
    if (at == text_.size() || (text_[at++] | kCaseBit) != (letter | kCaseBit)) return false;
  }
  return true;
}

void Scanner::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: line {}: {}", path_, lineAt(text_, at_), cause));
}

void Scanner::failExpecting(std::string_view what) const {
  if (atEnd()) fail(fmt::format("expected {}, but the file ends; is it cut short?", what));
  if (atLineEnd()) fail(fmt::format("expected {}, but the line ends", what));
  const std::string_view rest = std::string_view(text_).substr(at_);
  fail(fmt::format("expected {}, but found {}", what,
                   inQuotes(rest.substr(0, rest.find_first_of(" \t\r\n")))));
}

bool Scanner::atLineEnd() const {
  return atEnd() || isLineEnd(text_[at_]);
}

void Scanner::skipSpaces() {
  while (isSpace(text_[at_])) ++at_;
}

void Scanner::skipBlankLines() {
  while (isSpace(text_[at_]) || isLineEnd(text_[at_])) ++at_;
}

}  // namespace crewline::formats::benchmark
