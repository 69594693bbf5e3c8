#include "formats/tables/cells/link_reader.hpp"

#include <algorithm>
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

std::optional<LinkType> linkTypeNamed(std::string_view text) {
  const std::string key = keyOf(text);
  for (std::size_t type = 0; type < kLinkTypeKeys.size(); ++type) {
    if (isListed(key, kLinkTypeKeys.at(type))) return static_cast<LinkType>(type);
  }
  return std::nullopt;
}

/// Whether the text ends in a sign and digits, so that a comma after it might be a decimal one.
bool endsInLag(std::string_view text) {
  const std::string_view before = strip(text.substr(0, text.find_last_not_of("0123456789") + 1));
  return isDigit(text.back()) && (before.ends_with('+') || before.ends_with('-'));
}

class LinkReader {
 public:
  LinkReader(const Book& book, const TaskList& list, const NumberReader& numbers,
             planner::Notes& notes)
      : book_(book), list_(list), numbers_(numbers), notes_(notes) {
    commasMayBeDecimal_ = numbers.sawDecimalComma();
    for (const Entry& entry : book.entries({Field::Predecessors, Field::Successors})) {
      commasMayBeDecimal_ |= entry.text().find(';') != std::string::npos;
    }
  }

  std::vector<TypedLink> run() && {
    for (const Record& record : book_.records(Subject::Links)) addRow(record);
    // Exports repeat the table of links beside the tasks, without types and lags, and a link among
    // the successors as well as the predecessors.
    for (const Field field : {Field::Predecessors, Field::Successors}) {
      std::set<std::pair<int, int>> linked;
      for (const TypedLink& link : links_) linked.emplace(link.from, link.to);
      for (int task = 0; task < std::ssize(list_.tasks); ++task) addLists(task, field, linked);
    }
    return std::move(links_);
  }

 private:
  void addRow(const Record& record) {
    TypedLink link{taskIn(record[Field::Predecessors]), taskIn(record[Field::Successors])};
    if (const Entry type = record[Field::Type]; type.given()) {
      const std::optional<LinkType> named = linkTypeNamed(type.text());
      if (!named) type.fail(inQuotes(type.text()) + " is not FS, SS, FF or SF");
      link.type = *named;
    }
    const Entry lag = record[Field::Lag];
    const Entry maxLag = record[Field::MaxLag];
    if (lag.given()) link.lag = numbers_.length(lag);
    if (maxLag.given()) link.maxLag = numbers_.length(maxLag);
    link.source = lag.given() ? lag : maxLag;
    link.calendar = record[Field::Calendar];
    links_.push_back(link);
  }

  [[nodiscard]] int taskIn(const Entry& entry) const {
    if (entry.cell == nullptr) entry.fail("the task is missing");
    const std::optional<int> task = list_.names.find(entry, entry.text());
    if (!task) failAsUnknown(entry, entry.text());
    return *task;
  }

  void addLists(int task, Field field, const std::set<std::pair<int, int>>& linked) {
    std::set<std::string_view> seen;  // The rows of a task's modes may repeat its list.
    for (const Record& record : list_.tasks[task].modes) {
      for (const Entry& entry : record.all(field)) {
        if (entry.cell == nullptr || !seen.insert(entry.text()).second) continue;
        for (TypedLink link : linksIn(entry)) {
          const int other = link.from;
          link.to = task;
          if (field == Field::Successors) std::swap(link.from, link.to);
          link.source = entry;
          if (other == task) entry.fail("the task is linked to itself");
          if (!isRepeat(link, linked)) links_.push_back(link);
        }
      }
    }
  }

  /// A link that has a type or lag of its own is kept even so: twice does no harm.
  static bool isRepeat(const TypedLink& link, const std::set<std::pair<int, int>>& linked) {
    const bool bare = link.type == LinkType::FinishStart && !link.lag.hasUnit &&
                      link.lag.plain == 0 && link.lag.percent == 0;
    return bare && linked.contains({link.from, link.to});
  }

  /// Each has the task that the entry names as its `from`.
  std::vector<TypedLink> linksIn(const Entry& entry) {
    const std::string plain = plainSigns(entry.text());
    if (const std::optional<TypedLink> link = linkOf(entry, plain)) {
      if (plain.find(',') == std::string::npos || list_.names.knows(plain)) return {*link};
    }
    if (!entry.given() || plain == "0") return {};
    std::string_view text = plain;
    if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
    std::vector<TypedLink> links;
    for (const std::string_view part : splitList(text, ";|\n\r")) {
      const std::vector<std::string_view> pieces =
          list_.names.knows(part) ? std::vector{part} : splitList(part, ",");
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
        if (links_.size() + links.size() > planner::kMostLinks) {
          entry.fail("too many links: the limit is " + std::to_string(planner::kMostLinks));
        }
      }
    }
    return links;
  }

  /// The one link that two pieces make if the comma between them lies within a lag.
  std::optional<TypedLink> withDecimalComma(const Entry& entry, std::string_view first,
                                            std::string_view second) {
    const bool touching = first.data() + first.size() + 1 == second.data();
    if (!touching || !endsInLag(first) || !isDigit(second.front()) || list_.names.knows(first)) {
      return std::nullopt;
    }
    const bool isList = linkOf(entry, second).has_value();
    if (isList && !commasMayBeDecimal_) return std::nullopt;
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
      const std::optional<TypedLink> link = linkOf(entry, word);
      if (!link) failAsUnknown(entry, piece);
      links.push_back(*link);
    }
  }

  /// Ids may hold dashes and letters, so the longest one that leaves a type or lag is taken.
  std::optional<TypedLink> linkOf(const Entry& entry, std::string_view text) {
    constexpr std::size_t kLongestSuffix = 48;
    for (std::size_t cut = text.size(); cut > 0 && text.size() - cut <= kLongestSuffix; --cut) {
      if (cut < text.size() && (isDigit(text[cut]) || continuesCharacter(text[cut]))) continue;
      const std::string_view id = strip(text.substr(0, cut));
      if (!list_.names.knows(id)) continue;
      std::optional<TypedLink> link = suffixOf(entry, strip(text.substr(cut)));
      if (!link) continue;
      link->from = list_.names.find(entry, id).value_or(0);
      const TaskRows& task = list_.tasks[link->from];
      const Record& row = task.modes.front();
      if (isWholeNumber(id) && id != task.name && !row[Field::Id].given() &&
          !row[Field::Outline].given() && !countedRows_) {
        countedRows_ = true;
        notes_.add("tables without an ID column, whose links were taken to count its rows from 1",
                   std::string(id) + " is " + inQuotes(task.name));
      }
      return link;
    }
    return std::nullopt;
  }

  /// "", "SS", "FS+2 days", "+3", ": FF 2d" or "(SS-50%)".
  [[nodiscard]] std::optional<TypedLink> suffixOf(const Entry& entry, std::string_view text) const {
    TypedLink link;
    if (text.empty()) return link;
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
    std::string hint = list_.names.suggestionFor(text);
    if (entry.cell->kind != Cell::Kind::Text && !isWholeNumber(text)) {
      hint = "; the spreadsheet may have turned a list into a number or date, so use semicolons";
    }
    entry.fail(inQuotes(text) + " is not a task, nor a link to one such as 3FS+2d" + hint);
  }

  const Book& book_;
  const TaskList& list_;
  const NumberReader& numbers_;
  planner::Notes& notes_;
  bool commasMayBeDecimal_ = false;
  bool countedRows_ = false;
  std::vector<TypedLink> links_;
};

}  // namespace

std::string_view lettersOf(LinkType type) {
  constexpr std::array<std::string_view, 4> kLetters{"FS", "SS", "FF", "SF"};
  return kLetters.at(static_cast<std::size_t>(type));
}

std::vector<TypedLink> readLinks(const Book& book, const TaskList& list,
                                 const NumberReader& numbers, planner::Notes& notes) {
  return LinkReader(book, list, numbers, notes).run();
}

}  // namespace crewline::formats::tables
