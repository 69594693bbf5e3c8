#include "formats/text/utf8.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace crewline::formats {
namespace {

/// The length of the character that begins the bytes; 0 if they are not valid UTF-8.
std::size_t characterLength(std::string_view bytes) {
  constexpr std::array<std::uint32_t, 5> kLeastCodePoint{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return 1;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC0 || lead > 0xF4 || length > bytes.size()) return 0;
  std::uint32_t point = lead & (0x7FU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if ((bytes[k] & 0xC0) != 0x80) return 0;
    point = point << 6 | (bytes[k] & 0x3F);
  }
  const bool surrogate = point >= 0xD800 && point <= 0xDFFF;
  return point < kLeastCodePoint[length] || point > 0x10FFFF || surrogate ? 0 : length;
}

struct Alphabet {
  int first;
  int last;
};

/// The everyday letters that take two bytes: Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic.
constexpr std::array kAlphabets{Alphabet{0xA0, 0x17F},  Alphabet{0x386, 0x3CE},
                                Alphabet{0x400, 0x45F}, Alphabet{0x531, 0x587},
                                Alphabet{0x5D0, 0x5EA}, Alphabet{0x621, 0x669}};

const Alphabet* alphabetOf(int point) {
  for (const Alphabet& alphabet : kAlphabets) {
    if (point >= alphabet.first && point <= alphabet.last) return &alphabet;
  }
  return nullptr;
}

}  // namespace

bool isAsciiText(std::string_view bytes) {
  char seen = 0;
  for (const char byte : bytes) seen |= byte;
  return !isHighByte(seen);
}

std::size_t validUtf8Length(std::string_view bytes) {
  if (isAsciiText(bytes)) return bytes.size();
  std::size_t at = 0;
  while (at < bytes.size()) {
    const std::size_t length = characterLength(bytes.substr(at));
    if (length == 0) break;
    at += length;
  }
  return at;
}

bool mayBeDoubleByteText(std::string_view utf8) {
  constexpr unsigned char kLeastSecondByte = 0xA1;  // Of those code pages' everyday characters.
  const auto isLetterAt = [utf8](std::size_t at) {
    return at < utf8.size() && (utf8[at] | 0x20) >= 'a' && (utf8[at] | 0x20) <= 'z';
  };
  bool odd = false;
  for (std::size_t at = 0; at < utf8.size(); ++at) {
    std::vector<const Alphabet*> run;
    const bool followsLetter = at > 0 && isLetterAt(at - 1);
    for (; at < utf8.size() && isHighByte(utf8[at]); at += 2) {
      const auto lead = static_cast<unsigned char>(utf8[at]);
      const auto second = static_cast<unsigned char>(utf8[at + 1]);
      if (lead >= 0xE0 || second < kLeastSecondByte) return false;
      run.push_back(alphabetOf((lead & 0x1F) << 6 | (second & 0x3F)));
    }
    if (run.empty()) continue;
    const bool mixed = std::ranges::count(run, run.front()) < std::ssize(run);
    const bool onlyAccents =
        run.front() == &kAlphabets.front() && run.size() > 1 && !followsLetter && !isLetterAt(at);
    odd = odd || run.front() == nullptr || mixed || onlyAccents;
  }
  return odd;
}

std::optional<MendedText> withStrayBytesMended(std::string_view bytes) {
  MendedText text;
  std::size_t sound = 0;
  while (!bytes.empty()) {
    const std::size_t length = characterLength(bytes);
    if (length == 0) {
      const auto stray = static_cast<unsigned char>(bytes.front());
      text.utf8 += {static_cast<char>(0xC0 | stray >> 6), static_cast<char>(stray & 0xBF)};
      ++text.strays;
    }
    text.utf8 += bytes.substr(0, length);
    sound += length > 1 ? 1 : 0;
    bytes.remove_prefix(std::max<std::size_t>(1, length));
  }
  // In other encodings, most characters are not valid UTF-8.
  return sound + 1 >= 2 * text.strays ? std::optional(std::move(text)) : std::nullopt;
}

}  // namespace crewline::formats
