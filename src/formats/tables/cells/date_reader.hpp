#pragma once

#include <optional>
#include <string_view>

#include "formats/tables/layout/book.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {

struct TypedDate {
  Seconds moment = 0;
  bool hasTime = false;  ///< False for a whole day, of which `moment` is the beginning.
};

/// The weekday that an English key (see keyOf) such as "thurs" names; 0 for Sunday.
std::optional<int> weekdayNamed(std::string_view key);

/// The moment that a cell's date names with its day or its month first, if there is one.
std::optional<Seconds> momentOf(const Cell& cell, bool dayFirst);
/// Whether the text is a real date and little else.
bool looksLikeDate(std::string_view text);

/// Reads dates as people type them. Whether 03/04/2027 has its day first is settled by the user's
/// option, else by all the book's dates together; where they do not settle it, it is refused.
class DateReader {
 public:
  DateReader(const Book& book, const ReadOptions& options);

  /// Nothing if `text`, a part of the entry, does not have the form of a date.
  [[nodiscard]] std::optional<TypedDate> date(const Entry& entry, std::string_view text) const;
  /// Also takes a spreadsheet's count of days, and 20270301.
  [[nodiscard]] std::optional<TypedDate> date(const Entry& entry) const;

 private:
  void learn(const Entry& entry);
  void learnFromSpans(const Book& book);

  std::optional<bool> dayFirst_;        // The user's choice.
  std::optional<Entry> needsDayFirst_;  // A date that makes sense no other way.
  std::optional<Entry> needsMonthFirst_;
};

}  // namespace crewline::formats::tables
