#pragma once

#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/layout/name_index.hpp"

namespace crewline::formats::tables {

/// A link as it was typed, between positions in the task list.
struct TypedLink {
  int from = 0;
  int to = 0;
  LinkType type = LinkType::FinishStart;
  Length lag;
  std::optional<Length> maxLag;
  Entry source;
  Entry calendar;
  bool byNumber = false;  ///< Its task was named by digits alone.
};

/// "FS" or "finish to start", in the languages of planning tools.
std::optional<LinkType> linkTypeNamed(std::string_view text);

/// How the lists of a table are written.
struct LinkStyle {
  bool commasMayBeDecimal = false;
  std::string idHeading;  ///< A key (see keyOf) that may stand before an id, as in "Week 3".
  bool suggests = true;   ///< An error names the nearest task, which takes time.
};

/// The links of a list such as `3; 5SS+2 days` or `ABD`, each with the task that it names as its
/// `from`. Throws InputError for any other text.
std::vector<TypedLink> linksIn(const Entry& entry, const NameIndex& names,
                               const NumberReader& numbers, const LinkStyle& style);

[[noreturn]] void failAsUnknownTask(const Entry& entry, std::string_view text,
                                    const std::string& suggestion);

}  // namespace crewline::formats::tables
