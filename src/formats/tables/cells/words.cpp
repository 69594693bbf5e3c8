#include "formats/tables/cells/words.hpp"

#include <algorithm>
#include <array>

#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

/// Takes the first character off UTF-8 text that is not empty.
char32_t takeCharacter(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0xC0) return lead;
  int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  char32_t code = lead & (0x3FU >> following);
  for (; following > 0 && !text.empty() && continuesCharacter(text.front()); --following) {
    code = code << 6U | (static_cast<unsigned char>(text.front()) & 0x3FU);
    text.remove_prefix(1);
  }
  return code;
}

bool isBlank(char32_t code) {
  return code == ' ' || (code >= '\t' && code <= '\r') || code == 0xA0 ||
         (code >= 0x2000 && code <= 0x200F) || code == 0x202F || code == 0x2060 || code == 0x3000 ||
         code == 0xFEFF;
}

char32_t asciiForm(char32_t code) {
  if (code > 0x7F && isBlank(code)) return ' ';
  if ((code >= 0x2010 && code <= 0x2015) || code == 0x2212) return '-';
  if (code == 0x2019) return '\'';
  if (code == 0x3001) return ',';
  if (code >= 0xFF01 && code <= 0xFF5E) return code - 0xFEE0;
  return code;
}

char32_t lowerForm(char32_t code) {
  const auto within = [code](char32_t first, char32_t last) {
    return code >= first && code <= last;
  };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3A9) ||
      within(0x410, 0x42F)) {
    return code + 0x20;
  }
  if (within(0x400, 0x40F)) return code + 0x50;
  // Latin Extended-A pairs each capital with the next code.
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1U;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + code % 2;
  return code;
}

/// The base letters of U+00E0 to U+017F.
constexpr std::string_view kUnaccented =
    "aaaaaaaceeeeiiiidnooooo ouuuuyty"
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
    "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
static_assert(kUnaccented.size() == 0x180 - 0xE0);

}  // namespace

void appendCharacter(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> kLeads{0, 0xC0, 0xE0, 0xF0};
  int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads.at(following) | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

bool isWholeNumber(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), isDigit);
}

std::string_view strip(std::string_view text) {
  for (std::string_view rest = text; !rest.empty() && isBlank(takeCharacter(rest));) text = rest;
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && continuesCharacter(text[last])) --last;
    std::string_view character = text.substr(last);
    if (!isBlank(takeCharacter(character))) break;
    text = text.substr(0, last);
  }
  return text;
}

std::string plainSigns(std::string_view text) {
  std::string plain;
  while (!text.empty()) appendCharacter(plain, asciiForm(takeCharacter(text)));
  return plain;
}

std::string folded(std::string_view text) {
  std::string lower;
  while (!text.empty()) {
    const char32_t code = takeCharacter(text);
    if (!isBlank(code)) {
      appendCharacter(lower, lowerForm(asciiForm(code)));
    } else if (!lower.ends_with(' ')) {
      lower += ' ';
    }
  }
  return lower;
}

std::string keyOf(std::string_view text) {
  std::string key;
  while (!text.empty()) {
    char32_t code = lowerForm(asciiForm(takeCharacter(text)));
    if (code >= 0xE0 && code < 0x180) code = kUnaccented[code - 0xE0];
    const bool combiningAccent = code >= 0x300 && code < 0x370;
    if ((code >= '0' && code <= '9') || (code >= 'a' && code <= 'z') ||
        (code >= 0xC0 && !combiningAccent)) {
      appendCharacter(key, code);
    }
  }
  return key;
}

bool isListed(std::string_view key, std::string_view list) {
  if (key.empty()) return false;
  for (auto at = list.find(key); at != std::string_view::npos; at = list.find(key, at + 1)) {
    const std::size_t end = at + key.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

std::vector<std::string_view> splitList(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  const std::size_t lastCloser = text.find_last_of("])");
  std::size_t begin = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at == text.size() || separators.find(text[at]) != std::string_view::npos) {
      const std::string_view piece = strip(text.substr(begin, at - begin));
      if (!piece.empty()) pieces.push_back(piece);
      begin = at + 1;
    } else if ((text[at] == '[' || text[at] == '(') && lastCloser != std::string_view::npos &&
               at < lastCloser) {
      at = text.find_first_of("])", at);
    }
  }
  return pieces;
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string someOf(const std::vector<std::string>& names) {
  const std::size_t shown = std::min<std::size_t>(names.size(), 12);
  std::string list;
  for (std::size_t i = 0; i < shown; ++i) list += (i == 0 ? "" : ", ") + inQuotes(names[i]);
  if (shown < names.size()) list += " and " + std::to_string(names.size() - shown) + " more";
  return list;
}

}  // namespace crewline::formats::tables
