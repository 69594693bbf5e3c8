#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crewline::formats {

constexpr bool isHighByte(char byte) {
  return static_cast<unsigned char>(byte) >= 0x80;
}

bool isAsciiText(std::string_view bytes);

/// The length of the longest prefix that is valid UTF-8.
std::size_t validUtf8Length(std::string_view bytes);

/// A few characters of GBK or CP949 can be valid UTF-8 by chance. Tells whether this valid UTF-8
/// could be such text, and reads oddly as it is: in rare letters, mixed alphabets or only accents.
bool mayBeDoubleByteText(std::string_view utf8);

struct MendedText {
  std::string utf8;
  std::size_t strays = 0;
};

/// Takes the bytes that are not UTF-8 as ISO-8859-1. Nothing if they are too many for the rest to
/// be UTF-8.
std::optional<MendedText> withStrayBytesMended(std::string_view bytes);

}  // namespace crewline::formats
