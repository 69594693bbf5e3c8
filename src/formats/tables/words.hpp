#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crewline::formats::tables {

inline bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

/// Appends a character to UTF-8 text.
void appendCharacter(std::string& text, char32_t code);

/// Whether the text is one or more digits and nothing else.
bool isWholeNumber(std::string_view text);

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

/// For a message: `"a", "b" and 7 more`.
std::string someOf(const std::vector<std::string>& names);

}  // namespace crewline::formats::tables
