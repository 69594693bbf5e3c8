#include "formats/tables/cells/date_reader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "crewline/errors.hpp"
#include "formats/plan/work_calendar.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

/// How the months' names begin, in the languages of the headings.
constexpr std::array<std::string_view, 12> kMonthStems{
    "jan ene gen sty янв",
    "feb fev lut фев",
    "mar mrz maa mrt mae мар",
    "apr avr abr kwi апр",
    "may mai mag mei maj май мая",
    "jun juin giu cze июн",
    "jul juil lug lip июл",
    "aug aou ago sie авг",
    "sep set wrz сен",
    "oct okt out ott paz окт",
    "nov lis ноя",
    "dec dez dic gru дек",
};

std::optional<int> monthNamed(std::string_view key) {
  for (std::size_t month = 0; month < kMonthStems.size(); ++month) {
    for (const std::string_view stem : splitList(kMonthStems.at(month), " ")) {
      if (key.starts_with(stem)) return static_cast<int>(month) + 1;
    }
  }
  return std::nullopt;
}

/// A date's pieces, before it is known which number is which.
struct DateParts {
  std::vector<std::string> numbers;
  std::vector<int> clock;
  std::optional<int> month;  // Where it is a word.
  std::optional<int> weekday;
  std::optional<bool> afternoon;
  bool dotted = false;
  bool eastAsian = false;

  void addWord(std::string_view word) {
    const std::string key = keyOf(word);
    if (const auto named = monthNamed(key)) month = named;  // "mar 3 avr" has a weekday first.
    if (const auto named = weekdayNamed(key)) weekday = named;
    if (!clock.empty() && isListed(key, "am pm")) afternoon = key == "pm";
    eastAsian |= !key.empty() && static_cast<unsigned char>(key.front()) >= 0xE3;
  }

  [[nodiscard]] bool yearFirst() const { return eastAsian || numbers.front().size() == 4; }

  /// The moment, if reading the day before or after the month gives a real one.
  [[nodiscard]] std::optional<Seconds> moment(bool dayFirst) const {
    std::vector<std::string> rest = numbers;
    const std::string year = yearFirst() ? rest.front() : rest.back();
    rest.erase(yearFirst() ? rest.begin() : rest.end() - 1);
    if (year.size() != 2 && year.size() != 4) return std::nullopt;
    DateTime date{std::stoi(year), std::stoi(rest.front()), std::stoi(rest.back())};
    if (year.size() == 2) date.year += date.year < 70 ? 2000 : 1900;
    if (rest.size() == 1) {
      date.month = month.value_or(0);
    } else if (dayFirst && !yearFirst()) {
      std::swap(date.month, date.day);
    }
    if (!clock.empty()) {
      date.hour = afternoon && clock[0] <= 12 ? clock[0] % 12 + (*afternoon ? 12 : 0) : clock[0];
      date.minute = clock.size() > 1 ? clock[1] : 0;
      date.second = clock.size() > 2 ? clock[2] : 0;
    }
    return secondsOf(date);
  }

  /// The same, if it also falls on the weekday that the text names.
  [[nodiscard]] bool fits(bool dayFirst) const {
    const std::optional<Seconds> found = moment(dayFirst);
    return found && (!weekday || planner::weekdayOf(*found) == *weekday);
  }
};

std::optional<DateParts> partsOf(std::string_view typed) {
  constexpr std::size_t kLongestDate = 80;
  if (typed.size() > kLongestDate) return std::nullopt;
  std::string text = folded(typed);
  for (const std::string_view dotted : {"a.m", "p.m"}) {
    if (const std::size_t at = text.find(dotted); at != std::string::npos) text.erase(at + 1, 1);
  }
  DateParts parts;
  for (std::size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
    if (!isDigit(text[at])) {
      end = std::min(text.find_first_of("0123456789 ,./-()", at), text.size());
      parts.addWord(text.substr(at, end - at));
      continue;
    }
    end = std::min(text.find_first_not_of("0123456789", at), text.size());
    const std::string digits = text.substr(at, end - at);
    const char before = at > 0 ? text[at - 1] : ' ';
    const bool dateIsWhole = parts.numbers.size() == 3;
    // Fractions of a second and a time zone say nothing about the wall clock.
    if (parts.clock.size() > 1 && dateIsWhole && before != ':' && before != ' ') break;
    if (digits.size() > 4) return std::nullopt;
    const std::string_view after = std::string_view(text).substr(end);
    if (before == ':' || after.starts_with(':') || dateIsWhole || after.starts_with("am") ||
        after.starts_with("pm") || after.starts_with(" am") || after.starts_with(" pm")) {
      parts.clock.push_back(std::stoi(digits));
    } else {
      parts.dotted |= before == '.';
      parts.numbers.push_back(digits);
    }
  }
  const bool whole = parts.numbers.size() == 3 || (parts.numbers.size() == 2 && parts.month);
  return whole && parts.clock.size() <= 3 ? std::optional(parts) : std::nullopt;
}

}  // namespace

std::optional<int> weekdayNamed(std::string_view key) {
  constexpr std::array<std::string_view, 7> kNames{"sunday",   "monday", "tuesday", "wednesday",
                                                   "thursday", "friday", "saturday"};
  for (std::size_t day = 0; day < kNames.size(); ++day) {
    if (key.size() >= 3 && kNames.at(day).starts_with(key)) return static_cast<int>(day);
  }
  return std::nullopt;
}

std::optional<Seconds> momentOf(const Cell& cell, bool dayFirst) {
  if (cell.kind == Cell::Kind::Date) return std::llround(cell.number);
  const std::optional<DateParts> parts = partsOf(cell.text);
  return parts ? parts->moment(dayFirst) : std::nullopt;
}

bool looksLikeDate(std::string_view text) {
  constexpr std::ptrdiff_t kMostLetters = 18;
  const std::optional<DateParts> parts = partsOf(text);
  if (!parts || !(parts->moment(true) || parts->moment(false))) return false;
  const auto letters =
      std::ranges::count_if(text, [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; });
  if (parts->month || parts->eastAsian) return letters <= kMostLetters;
  // Lists of ids and outline numbers have three numbers too.
  const bool fullYear = parts->numbers.front().size() == 4 || parts->numbers.back().size() == 4;
  const bool padded = parts->numbers[0].size() == 2 && parts->numbers[1].size() == 2;
  const auto marks = std::ranges::count(text, '/');
  return letters <= 6 && text.find_first_of(",;") == std::string_view::npos &&
         (fullYear || marks == 2 || (padded && text.find(' ') > 6));
}

DateReader::DateReader(const Book& book, const ReadOptions& options) {
  if (const std::optional<std::string>& order = options.dateOrder) {
    if (!isListed(*order, "dmy mdy")) {
      throw InputError("the date order must be dmy or mdy, not " + inQuotes(*order));
    }
    dayFirst_ = *order == "dmy";
  }
  std::vector<Entry> entries = book.entries(
      {Field::Start, Field::Finish, Field::Release, Field::Deadline, Field::Due,
       Field::ConstraintDate, Field::From, Field::Days, Field::ActualStart, Field::ActualFinish});
  entries.insert(entries.end(), {book.setting(Setting::Start), book.setting(Setting::Horizon),
                                 book.setting(Setting::StatusDate)});
  for (const Entry& entry : entries) {
    if (entry.cell != nullptr) learn(entry);
  }
  if (!needsDayFirst_ && !needsMonthFirst_) learnFromSpans(book);
}

/// A task that would finish before it starts rules an order out, if no task does so for the other.
void DateReader::learnFromSpans(const Book& book) {
  std::array<std::optional<Entry>, 2> backwards;
  for (const Record& record : book.records(Subject::Tasks)) {
    const Entry start = record[Field::Start];
    const Entry finish = record[Field::Finish];
    if (start.cell == nullptr || finish.cell == nullptr) continue;
    for (const bool dayFirst : {false, true}) {
      const std::optional<Seconds> end = momentOf(*finish.cell, dayFirst);
      if (end && momentOf(*start.cell, dayFirst) > end) backwards.at(dayFirst ? 1 : 0) = start;
    }
  }
  if (backwards[0] && backwards[1]) return;
  needsDayFirst_ = backwards[0];
  needsMonthFirst_ = backwards[1];
}

void DateReader::learn(const Entry& entry) {
  const std::optional<DateParts> parts = partsOf(entry.text());
  if (!parts || parts->fits(true) == parts->fits(false)) return;
  std::optional<Entry>& witness = parts->fits(true) ? needsDayFirst_ : needsMonthFirst_;
  if (!witness) witness = entry;
}

std::optional<TypedDate> DateReader::date(const Entry& entry, std::string_view text) const {
  const std::optional<DateParts> parts = partsOf(text);
  if (!parts) return std::nullopt;
  bool dayFirst = dayFirst_.value_or(!needsMonthFirst_);
  if (!dayFirst_ && parts->moment(true) != parts->moment(false)) {
    const std::string advice = "; write dates as 2027-03-31, or give --date-order dmy or mdy";
    if (needsDayFirst_ && needsMonthFirst_) {
      needsDayFirst_->fail(inQuotes(needsDayFirst_->text()) + " has its day first, but " +
                           inQuotes(needsMonthFirst_->text()) + " in row " +
                           std::to_string(needsMonthFirst_->row) + " its month" + advice);
    }
    // Those who write dates with dots put the day first.
    if (!needsDayFirst_ && !needsMonthFirst_ && !parts->dotted) {
      entry.fail(inQuotes(text) + " is ambiguous: the day or the month may come first" + advice);
    }
  }
  const std::optional<Seconds> moment = parts->moment(dayFirst);
  if (!moment) {
    entry.fail(inQuotes(text) + " is not a real date" +
               (parts->moment(!dayFirst) ? " in the order given" : ""));
  }
  // Programs write a plain day with the time 00:00:00.
  const bool padded =
      parts->clock.size() == 3 && parts->clock[0] != 24 && *moment % kSecondsPerDay == 0;
  return TypedDate{*moment, !parts->clock.empty() && !padded};
}

std::optional<TypedDate> DateReader::date(const Entry& entry) const {
  const std::string& text = entry.text();
  std::optional<Seconds> moment;
  if (entry.cell->kind == Cell::Kind::Date) {
    moment = std::llround(entry.cell->number);
  } else if (isWholeNumber(text) && text.size() == 8 && text.starts_with("20")) {
    moment = parseDateTime(text.substr(0, 4) + "-" + text.substr(4, 2) + "-" + text.substr(6));
  } else if (text.size() >= 5 && isWholeNumber(text.substr(0, 5))) {
    constexpr double kSerialOf2000 = 36'526;
    constexpr double kSerialOf2100 = 73'051;
    std::string digits = text;
    std::replace(digits.begin(), digits.end(), ',', '.');
    const double serial = wholly<double>(digits).value_or(0) +
                          (entry.sheet->from1904 ? kSerialOf1970 - kSerialOf1970From1904 : 0);
    if (serial >= kSerialOf2000 && serial < kSerialOf2100) {
      moment = std::llround((serial - kSerialOf1970) * 1440) * 60;
    }
  }
  return moment ? TypedDate{*moment, *moment % kSecondsPerDay != 0} : date(entry, text);
}

}  // namespace crewline::formats::tables
