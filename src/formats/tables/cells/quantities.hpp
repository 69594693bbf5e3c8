#pragma once

#include <optional>
#include <string_view>

#include "formats/tables/layout/book.hpp"

namespace crewline::formats::tables {

struct TimeUnit {
  enum Kind { Period, Minute, Hour, Day, Week, Month };
  Kind kind = Day;
  bool elapsed = false;  ///< Counted round the clock.
};

/// The unit that a key (see keyOf) such as "hrs", "edays" or "tage" names.
std::optional<TimeUnit> timeUnit(std::string_view key);

/// A duration or lag as it was typed. How long a day or a week is depends on the calendar.
struct Length {
  double plain = 0;  ///< Typed without a unit, or in periods.
  double seconds = 0;
  double days = 0;
  double weeks = 0;
  double percent = 0;
  bool hasUnit = false;
  bool elapsed = false;
};

/// Reads numbers with either decimal mark. "1,250" is settled by the book's other numbers, and
/// refused where they do not settle it.
class NumberReader {
 public:
  NumberReader() = default;
  explicit NumberReader(const Book& book);

  static bool hasUnitOfTime(const Cell& cell);

  [[nodiscard]] bool sawDecimalComma() const { return sawComma_; }

  // Each reads `text`, a part of the entry, and gives nothing if it has another form.
  [[nodiscard]] std::optional<double> number(const Entry& entry, std::string_view text) const;
  /// "2", "200%" or "16h/d".
  [[nodiscard]] std::optional<double> units(const Entry& entry, std::string_view text) const;
  /// "3", "-1,5 h", "2 edays?", "1d 4h", "1:30", "PT8H" or "50%".
  [[nodiscard]] std::optional<Length> length(const Entry& entry, std::string_view text) const;

  // Each reads the whole entry, with the unit of its heading, or throws InputError.
  [[nodiscard]] double units(const Entry& entry) const;
  /// Of three estimates, the likeliest. The unit may stand in another cell.
  [[nodiscard]] Length length(const Entry& entry, const Entry& unitCell = {}) const;
  /// A price with or without a currency. A rate such as "$400/day" is given by the hour.
  [[nodiscard]] double price(const Entry& entry) const;

 private:
  void learn(std::string_view text);
  [[nodiscard]] std::optional<double> parse(const Entry& entry, std::string_view text,
                                            bool isMoney) const;

  bool sawPoint_ = false;
  bool sawComma_ = false;
};

}  // namespace crewline::formats::tables
