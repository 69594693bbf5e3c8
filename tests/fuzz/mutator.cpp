// Changing bytes at random mostly breaks a file's syntax. Half of the changes therefore keep it:
// they replace one value, or drop or copy one line.

#include <algorithm>
#include <array>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* bytes, std::size_t size, std::size_t room);

namespace {

// clang-format off
constexpr std::array kAwkwardValues{
    "", "0", "1", "2", "3", "4", "5", "6", "7", "8", "-1", "0.5", "0.0001", "1e-300", "1e300", "nan",
    "100", "10000", "876000", "999999999", "1000000000", "-1000000000", "2147483647", "-2147483648",
    "4294967296", "9223372036854775807", "-9223372036854775808", "Y", "N", "24:00", "00:00:00",
    "0001-01-01", "9999-12-31 23:59", "1900-01-01T00:00:00", "2199-12-31T23:59:59", "PT0H0M0S",
    "PT0H0M1S", "PT800000H0M0S"};
// clang-format on

struct Piece {
  std::size_t at = 0;
  std::size_t length = 0;
};

/// The text between the separators on either side of a position.
Piece pieceAround(std::string_view text, std::size_t position, std::string_view separators) {
  const std::size_t begin = text.substr(0, position).find_last_of(separators) + 1;
  return {begin, std::min(text.find_first_of(separators, position), text.size()) - begin};
}

Piece someValue(std::string_view text, std::minstd_rand& random) {
  const std::string_view separators =
      random() % 2 == 0 ? "\t\r\n<>\",;|[]{}" : " \t\r\n<>\",;|[]{}()";
  for (int attempt = 0;; ++attempt) {
    const Piece piece = pieceAround(text, random() % text.size(), separators);
    const bool isName = text.substr(0, piece.at).ends_with('<') ||
                        text.substr(piece.at + piece.length).starts_with("\":");
    if ((piece.length > 0 && !isName) || attempt == 20) return piece;
  }
}

void changeKeepingSyntax(std::string& text, std::minstd_rand& random) {
  const auto someLine = [&] { return pieceAround(text, random() % text.size(), "\n"); };
  const auto choice = random() % 8;
  if (choice < 6) {
    const Piece value = someValue(text, random);
    const Piece other = someValue(text, random);
    text.replace(value.at, value.length,
                 choice < 4 ? kAwkwardValues[random() % kAwkwardValues.size()]
                            : text.substr(other.at, other.length));
  } else if (const Piece line = someLine(); choice == 6) {
    text.erase(line.at, line.length + 1);
  } else {
    text.insert(someLine().at, text.substr(line.at, line.length + 1));
  }
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* bytes, std::size_t size,
                                               std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  if (size == 0 || random() % 2 == 0) return LLVMFuzzerMutate(bytes, size, room);
  std::string text(reinterpret_cast<const char*>(bytes), size);
  changeKeepingSyntax(text, random);
  if (text.empty() || text.size() > room) return LLVMFuzzerMutate(bytes, size, room);
  return text.copy(reinterpret_cast<char*>(bytes), room);
}
