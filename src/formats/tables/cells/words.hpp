#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace crewline::formats::tables {

inline bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

/// Whether the byte of UTF-8 text is not the first of its character.
inline bool continuesCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Appends a character to UTF-8 text.
void appendCharacter(std::string& text, char32_t code);

/// Whether the text is one or more digits and nothing else.
bool isWholeNumber(std::string_view text);

/// The number that the whole text spells as C does.
template <typename Number, typename... Base>
std::optional<Number> wholly(std::string_view text, Base... base) {
  Number number{};
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number, base...);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

/// The text without the white space around it, including the kinds that word processors leave.
std::string_view strip(std::string_view text);

/// The text with no-break spaces, typographic dashes and full-width signs in their ASCII form.
std::string plainSigns(std::string_view text);

/// Latin, Greek and Cyrillic letters in lower case, with each run of white space as one space.
std::string folded(std::string_view text);

/// Only the letters and digits, in lower case and without accents: the form in which headings,
/// units and other fixed words are compared.
std::string keyOf(std::string_view text);

/// Whether `key` is one of the keys that `list` holds between spaces.
bool isListed(std::string_view key, std::string_view list);

/// The stripped, non-empty pieces between any of the separators. Brackets protect their content.
std::vector<std::string_view> splitList(std::string_view text, std::string_view separators);

/// For a message: "1 row" or "3 rows".
std::string counted(std::size_t count, const std::string& noun);

/// For a message: `"a", "b" and 7 more`.
std::string someOf(const std::vector<std::string>& names);

}  // namespace crewline::formats::tables
