#include "formats/text/strings.hpp"

#include <algorithm>

namespace crewline::formats {

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f\v";
  const std::size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

std::string inQuotes(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  std::size_t length = std::min(text.size(), kLongest);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  const auto isControl = [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; };
  std::replace_if(shown.begin(), shown.end(), isControl, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::size_t lineAt(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t k = 0; k < std::min(offset, text.size()); ++k) {
    const bool loneReturn = text[k] == '\r' && text.substr(k + 1, 1) != "\n";
    if (text[k] == '\n' || loneReturn) ++line;
  }
  return line;
}

}  // namespace crewline::formats
