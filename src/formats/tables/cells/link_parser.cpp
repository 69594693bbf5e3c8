#include "formats/tables/cells/link_parser.hpp"

#include <array>

#include <set>
#include "formats/plan/resolve.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

/// By LinkType: English, then German, French, Spanish, Portuguese, Italian, Polish and Russian.
constexpr std::array<std::string_view, 4> kLinkTypeKeys{
    "fs prfs finishtostart finishstart ea fd fc ti fi zr он",
    "ss prss starttostart startstart aa dd cc ii rr нн",
    "ff prff finishtofinish finishfinish ee tt zz оо",
    "sf prsf starttofinish startfinish ae df cf it if rz но",
};

/// Whether the text ends in a sign and digits, so that a comma after it might be a decimal one.
bool endsInLag(std::string_view text) {
  const std::string_view before = strip(text.substr(0, text.find_last_not_of("0123456789") + 1));
  return isDigit(text.back()) && (before.ends_with('+') || before.ends_with('-'));
}

class LinkParser {
 public:
  LinkParser(const NameIndex& names, const NumberReader& numbers, const LinkStyle& style)
      : names_(names), numbers_(numbers), style_(style) {}

  std::vector<TypedLink> linksIn(const Entry& entry) {
    const std::string plain = plainSigns(entry.text());
    if (const std::optional<TypedLink> link = linkOf(entry, plain)) {
      if (plain.find(',') == std::string::npos || names_.knows(plain)) return {*link};
    }
    if (!entry.given() || isListed(folded(plain), "0 0.0 / . x ø ∅ nil no nothing start") ||
        isListed(keyOf(plain),
                 "ninguna ninguno nenhuma nenhum aucun aucune keine kein nessuno geen brak yok нет "
                 "无 なし 없음"))
      return {};
    std::string_view text = plain;
    if (isListed(std::string{text.front(), text.back()}, "[] {} ()"))
      text = text.substr(1, text.size() - 2);
    std::vector<TypedLink> links;
    for (const std::string_view part : splitList(text, ";|\n\r")) {
      const std::vector<std::string_view> pieces =
          names_.knows(part) ? std::vector{part} : splitList(part, ",");
      for (std::size_t at = 0; at < pieces.size(); ++at) {
        const auto joined = at + 1 < pieces.size()
                                ? withDecimalComma(entry, pieces[at], pieces[at + 1])
                                : std::nullopt;
        if (joined) {
          links.push_back(*joined);
          ++at;
        } else {
          addPiece(entry, pieces[at], links);
        }
        if (links.size() > planner::kMostLinks) {
          entry.fail("too many links: the limit is " + std::to_string(planner::kMostLinks));
        }
      }
    }
    return links;
  }

 private:
  /// The one link that two pieces make if the comma between them lies within a lag.
  std::optional<TypedLink> withDecimalComma(const Entry& entry, std::string_view first,
                                            std::string_view second) {
    const bool touching = first.data() + first.size() + 1 == second.data();
    if (!touching || !endsInLag(first) || !isDigit(second.front()) || names_.knows(first)) {
      return std::nullopt;
    }
    const bool isList = linkOf(entry, second).has_value();
    if (isList && !style_.commasMayBeDecimal) return std::nullopt;
    const std::string_view both(first.data(), first.size() + 1 + second.size());
    const std::optional<TypedLink> link = linkOf(entry, both);
    if (link && isList) {
      entry.fail("the comma in " + inQuotes(both) +
                 " may be decimal or part two tasks; give the lag a unit, or use a semicolon");
    }
    return link;
  }

  void addPiece(const Entry& entry, std::string_view piece, std::vector<TypedLink>& links) {
    if (const std::optional<TypedLink> link = linkOf(entry, piece)) {
      links.push_back(*link);
      return;
    }
    const std::vector<std::string_view> words = splitList(piece, " '\"");
    if (words.empty()) failAsUnknown(entry, piece);
    for (const std::string_view word : words) {
      if (const std::optional<TypedLink> link = linkOf(entry, word)) {
        links.push_back(*link);
      } else if (words.size() == 1 || !(keyOf(word) == style_.idHeading ||
                                        isListed(folded(word), "and & + y e et und и"))) {
        if (!addRunTogether(entry, word, links)) failAsUnknown(entry, piece);
      }
    }
  }

  /// "ABD" where those letters are ids, or ids with one sign or letter between them: "2/6", "A-B".
  bool addRunTogether(const Entry& entry, std::string_view word, std::vector<TypedLink>& links) {
    constexpr std::size_t kLongestWord = 200;
    if (word.size() > kLongestWord) return false;
    std::vector<std::string_view> ids;
    for (std::size_t at = 0; at < word.size() && !isDigit(word[at]); ++at) {
      const std::size_t length =
          std::min(word.find_first_not_of("0123456789", at + 1), word.size()) - at;
      ids.push_back(word.substr(at, length));
      at += length - 1;
    }
    const auto isExact = [this](std::string_view id) { return names_.hasId(id); };
    const auto taken = [&] {
      return ids.size() > 1 && std::ranges::all_of(ids, isExact) &&
             std::set(ids.begin(), ids.end()).size() == ids.size();
    };
    for (const char sign : word) {
      if (taken()) break;
      // Between numbers, a dash is a range or a lead and a point is decimal.
      const bool numeric = isDigit(word.front()) && (sign == '-' || sign == '.');
      ids = isDigit(sign) || numeric || names_.knows({&sign, 1}) || (sign & 0x80) != 0
                ? std::vector<std::string_view>{}
                : splitList(word, {&sign, 1});
    }
    if (!taken()) return false;
    for (const std::string_view id : ids) links.push_back({names_.find(entry, id).value_or(0)});
    return true;
  }

  /// Ids may hold dashes and letters, so the longest one that leaves a type or lag is taken.
  std::optional<TypedLink> linkOf(const Entry& entry, std::string_view text) {
    constexpr std::size_t kLongestSuffix = 48;
    for (std::size_t cut = text.size(); cut > 0 && text.size() - cut <= kLongestSuffix; --cut) {
      if (cut < text.size() && (isDigit(text[cut]) || continuesCharacter(text[cut]))) continue;
      const std::string_view id = strip(text.substr(0, cut));
      if (!names_.knows(id)) continue;
      std::optional<TypedLink> link = suffixOf(entry, strip(text.substr(cut)));
      if (!link) continue;
      link->from = names_.find(entry, id).value_or(0);
      link->byNumber = isWholeNumber(id);
      return link;
    }
    return std::nullopt;
  }

  /// "", "SS", "FS+2 days", "+3", ": FF 2d" or "(SS-50%)".
  [[nodiscard]] std::optional<TypedLink> suffixOf(const Entry& entry, std::string_view text) const {
    TypedLink link;
    if (text.empty()) return link;
    // GanttProject writes "3-SS=P2D".
    if (text.size() > 2 && text[0] == '-' && linkTypeNamed(text.substr(1, 2))) {
      const std::string lag(text.substr(std::min<std::size_t>(4, text.size())));
      const bool negative = lag.find('-') != std::string::npos;
      const std::size_t digits = std::min(lag.size(), lag.find_first_of("0123456789"));
      if (text.size() == 3 || (isListed(text.substr(3, 1), "= >") && digits < lag.size())) {
        return suffixOf(entry,
                        std::string(text.substr(1, 2)) +
                            (lag.empty() ? "" : (negative ? "-" : "+") + lag.substr(digits)));
      }
    }
    if (text.starts_with(':')) text = strip(text.substr(1));
    if (text.starts_with('(') && text.ends_with(')')) text = strip(text.substr(1, text.size() - 2));
    const std::size_t lagAt = std::min(text.find_first_of("+-0123456789,;"), text.size());
    const std::string_view lagText = text.substr(lagAt);
    const std::optional<LinkType> type = linkTypeNamed(text.substr(0, lagAt));
    if (!type && (lagAt > 0 || lagText.find_first_of("+-") != 0)) return std::nullopt;
    link.type = type.value_or(LinkType::FinishStart);
    if (lagText.empty()) return link;
    if (lagText.starts_with(',') ||
        (lagText.find(',') != std::string_view::npos && !isOneLag(lagText)))
      return std::nullopt;
    const std::optional<Length> lag = numbers_.length(entry, lagText);
    // "3-5" is more likely a range, or a mistyped id, than a lead.
    if (!lag || (!type && lag->plain < 0)) return std::nullopt;
    link.lag = *lag;
    return link;
  }

  /// False where the comma follows a unit, and so ends the link.
  static bool isOneLag(std::string_view text) { return endsInLag(text.substr(0, text.find(','))); }

  [[noreturn]] void failAsUnknown(const Entry& entry, std::string_view text) const {
    failAsUnknownTask(entry, text, style_.suggests ? names_.suggestionFor(text) : "");
  }

  const NameIndex& names_;
  const NumberReader& numbers_;
  const LinkStyle& style_;
};

}  // namespace

std::optional<LinkType> linkTypeNamed(std::string_view text) {
  const std::string key = keyOf(text);
  for (std::size_t type = 0; type < kLinkTypeKeys.size(); ++type) {
    if (isListed(key, kLinkTypeKeys.at(type))) return static_cast<LinkType>(type);
  }
  return std::nullopt;
}

std::vector<TypedLink> linksIn(const Entry& entry, const NameIndex& names,
                               const NumberReader& numbers, const LinkStyle& style) {
  return LinkParser(names, numbers, style).linksIn(entry);
}

void failAsUnknownTask(const Entry& entry, std::string_view text, const std::string& suggestion) {
  const bool converted = entry.cell->kind != Cell::Kind::Text && !isWholeNumber(text);
  entry.fail(
      inQuotes(text) + " is not a task, nor a link to one such as 3FS+2d" +
      (converted
           ? "; the spreadsheet may have turned a list into a number or date, so use semicolons"
           : suggestion));
}

}  // namespace crewline::formats::tables
