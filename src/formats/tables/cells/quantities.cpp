#include "formats/tables/cells/quantities.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "crewline/errors.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

/// By TimeUnit::Kind. A lone "s" is left out: it means seconds to some and weeks to others.
constexpr std::array<std::string_view, 6> kUnitKeys{
    "period periods",
    "m mn min mins minute minutes minuten minuto minutos minuti minuut м мин минут минуты 分 分钟",
    "h hr hrs hour hours std stunde stunden heure heures hora horas o ora ore u uur uren godz tim "
    "timmar ч час часа часов 小时 工时 個工時 个工时 時間",
    "d dy dys day days t tg tag tage tagen j jr jrs jour jours dia dias g gg giorno giorni gun "
    "hari dag "
    "dagen dagar dn dni dzien д дн день дня дней 天 日 工作日 个工作日 日間",
    "w wk wks week weeks wo woche wochen sm sem sems semaine semaines semana semanas sett "
    "settimana settimane weken tyg v vecka veckor н нед неделя недели недель 周 週 週間",
    "mo mon mons month months monat monate monaten mois mes meses mese mesi mnd maand maanden мес "
    "месяц месяца месяцев 月 个月 か月",
};

std::optional<TimeUnit::Kind> bareUnit(std::string_view key) {
  for (std::size_t kind = 0; kind < kUnitKeys.size(); ++kind) {
    if (isListed(key, kUnitKeys.at(kind))) return static_cast<TimeUnit::Kind>(kind);
  }
  return std::nullopt;
}

/// The length of the number that begins the text, with its marks and exponent.
std::size_t numberLength(std::string_view text) {
  const auto digitAt = [text](std::size_t at) { return at < text.size() && isDigit(text[at]); };
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    const bool mark = (text[at] == '.' || text[at] == ',') && digitAt(at + 1);
    const bool gap = (text[at] == ' ' || text[at] == '\'') && at > 0 && digitAt(at + 1) &&
                     digitAt(at + 2) && digitAt(at + 3) && !digitAt(at + 4);
    if (!digitAt(at) && !mark && !gap) break;
  }
  const std::string_view rest = text.substr(at);
  if (at > 0 && rest.find_first_of("eE") == 0) {
    std::size_t end = at + (rest.find_first_of("+-") == 1 ? 2 : 1);
    while (digitAt(end)) at = ++end;
  }
  return at;
}

/// Whether each `mark` in the digits has three after it, and one to three, not just 0, before.
bool isGroupedBy(std::string_view digits, char mark) {
  const std::size_t first = digits.find(mark);
  if (first == 0 || first > 3 || digits.front() == '0' || (digits.size() - first) % 4 != 0) {
    return false;
  }
  for (std::size_t at = first; at < digits.size(); ++at) {
    if ((at - first) % 4 == 0 ? digits[at] != mark : !isDigit(digits[at])) return false;
  }
  return true;
}

/// Takes a sign off the text, and gives it as 1 or -1.
double takeSign(std::string_view& text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text = strip(text.substr(1));
  return sign;
}

void addTo(Length& length, double value, TimeUnit unit) {
  length.hasUnit |= unit.kind != TimeUnit::Period;
  length.elapsed |= unit.elapsed;
  switch (unit.kind) {
    case TimeUnit::Period:
      length.plain += value;
      break;
    case TimeUnit::Minute:
      length.seconds += value * 60;
      break;
    case TimeUnit::Hour:
      length.seconds += value * 3600;
      break;
    case TimeUnit::Day:
      length.days += value;
      break;
    case TimeUnit::Week:
      length.weeks += value;
      break;
    case TimeUnit::Month:
      length.weeks += value * (unit.elapsed ? 30.0 / 7 : 4);
      break;
  }
}

/// Rewrites "1:30:00" and "pt1h30m0s" as "1h30m0sec", and drops the mark of an estimate.
std::string withUnitWords(std::string text) {
  std::erase(text, '?');
  if (text.starts_with('~')) text.erase(0, 1);
  const bool iso = text.starts_with('p') && text.find_first_of("t0123456789") == 1;
  if (iso) std::erase_if(text, [](char c) { return c == 'p' || c == 't'; });
  if (iso && text.ends_with('s')) text += "ec";
  if (const std::size_t colon = text.find(':'); colon != std::string::npos) {
    if (text.ends_with('h')) text.pop_back();
    text[colon] = 'h';
    const std::size_t second = text.find(':');
    if (second != std::string::npos) text[second] = 'm';
    text += second == std::string::npos ? "m" : "sec";
  }
  return text;
}

}  // namespace

std::optional<TimeUnit> timeUnit(std::string_view key) {
  if (const auto kind = bareUnit(key)) return TimeUnit{*kind};
  for (const std::string_view word : {"w", "work", "working", "business", "arbeits", "раб"}) {
    const auto kind = key.starts_with(word) ? bareUnit(key.substr(word.size())) : std::nullopt;
    if (kind == TimeUnit::Day || kind == TimeUnit::Hour) return TimeUnit{*kind};
  }
  for (const std::string_view word : {"e", "elapsed", "c", "calendar", "kalender", "f", "а"}) {
    const auto kind = key.starts_with(word) ? bareUnit(key.substr(word.size())) : std::nullopt;
    if (kind > TimeUnit::Period) return TimeUnit{*kind, true};
  }
  if (key == "time") return std::nullopt;
  for (const std::string_view word : {"e", "ecoule", "ecoules", "ecoulees", "t", "d"}) {
    if (!key.ends_with(word)) continue;
    const auto kind = bareUnit(key.substr(0, key.size() - word.size()));
    if (kind == TimeUnit::Day || kind == TimeUnit::Hour) return TimeUnit{*kind, true};
  }
  return std::nullopt;
}

NumberReader::NumberReader(const Book& book) {
  for (const Entry& entry :
       book.entries({Field::Duration, Field::Units, Field::Capacity, Field::Cost, Field::Lag,
                     Field::MaxLag, Field::Remaining})) {
    if (entry.cell->kind == Cell::Kind::Text) learn(entry.text());
  }
}

bool NumberReader::hasUnitOfTime(const Cell& cell) {
  const Sheet nowhere;
  NumberReader reader;
  reader.sawPoint_ = true;
  try {
    return reader.length({&nowhere, 0, nullptr, &cell}, cell.text).value_or(Length{}).hasUnit;
  } catch (const InputError&) {
    return false;
  }
}

void NumberReader::learn(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_of("0123456789"), text.size()));
  const std::string_view digits = text.substr(0, numberLength(text));
  const std::size_t last = digits.find_last_of(".,");
  if (last == std::string_view::npos || isGroupedBy(digits, digits[last])) return;
  (digits[last] == '.' ? sawPoint_ : sawComma_) = true;
}

std::optional<double> NumberReader::parse(const Entry& entry, std::string_view text,
                                          bool isMoney) const {
  text = strip(text);
  const double sign = takeSign(text);
  if (text.empty() || numberLength(text) != text.size()) return std::nullopt;
  std::string digits(text);
  std::erase_if(digits, [](char c) { return c == ' ' || c == '\''; });

  const std::size_t last = digits.find_last_of(".,");
  if (last != std::string::npos && entry.cell->kind == Cell::Kind::Text) {
    const char mark = digits[last];
    const char other = mark == '.' ? ',' : '.';
    bool groups = isGroupedBy(digits, mark);
    if (groups && digits.find(mark) == last && !isMoney) {
      if (sawPoint_ == sawComma_) {
        const std::string thousands = digits.substr(0, last) + digits.substr(last + 1);
        entry.fail("the mark in " + inQuotes(digits) +
                   " may be decimal or group thousands; write " + digits + "0 or " + thousands);
      }
      groups = sawPoint_ != (mark == '.');
    }
    if (digits.find(other) != std::string::npos && !isGroupedBy(digits.substr(0, last), other)) {
      return std::nullopt;
    }
    std::erase(digits, groups ? mark : other);
    std::replace(digits.begin(), digits.end(), ',', '.');
  }
  double value = 0;
  const char* end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (stop != end) return std::nullopt;
  if (error != std::errc() || value > 1e12) entry.fail(inQuotes(text) + " is out of range");
  return sign * value;
}

std::optional<double> NumberReader::number(const Entry& entry, std::string_view text) const {
  return parse(entry, plainSigns(text), false);
}

std::optional<double> NumberReader::units(const Entry& entry, std::string_view text) const {
  const std::string plain = folded(strip(text));
  for (const auto& [suffix, whole] : {std::pair<std::string_view, double>{"%", 100},
                                      {"h/d", 8},
                                      {"h/h", 1},
                                      {"d/d", 1},
                                      {"/h", 1},
                                      {"", 1}}) {
    if (!plain.ends_with(suffix)) continue;
    const auto value =
        number(entry, std::string_view(plain).substr(0, plain.size() - suffix.size()));
    if (value && *value < 0) entry.fail(inQuotes(text) + " is negative");
    if (value) return *value / whole;
  }
  return std::nullopt;
}

double NumberReader::units(const Entry& entry) const {
  const std::optional<double> value = units(entry, entry.text());
  if (!value) entry.fail(inQuotes(entry.text()) + " is not an amount such as 2, 0.5 or 200%");
  return entry.column->unit == "%" && !entry.text().ends_with('%') ? *value / 100 : *value;
}

std::optional<Length> NumberReader::length(const Entry& entry, std::string_view text) const {
  const std::string words = withUnitWords(folded(text));
  std::string_view rest = strip(words);
  const double sign = takeSign(rest);
  Length length;
  std::optional<TimeUnit> previous;
  do {
    const std::size_t digits = numberLength(rest);
    const std::size_t next = std::min(rest.find_first_of("0123456789", digits), rest.size());
    const std::string_view word = strip(rest.substr(digits, next - digits));
    const std::string key = keyOf(word);
    std::optional<TimeUnit> unit = timeUnit(key);
    if (word.find_first_of("+-/*;") != std::string_view::npos) return std::nullopt;
    if (word.empty() && previous && previous->kind == TimeUnit::Hour) unit = {TimeUnit::Minute};
    const bool alone = !previous && next == rest.size();
    if (!unit && key != "sec" && !(alone && (word.empty() || isListed(word, "% e%")))) {
      return std::nullopt;
    }
    const std::optional<double> value = number(entry, rest.substr(0, digits));
    if (!value) return std::nullopt;
    if (unit) {
      addTo(length, sign * *value, *unit);
    } else if (key == "sec") {
      addTo(length, sign * *value / 60, {TimeUnit::Minute});
    } else {
      (word.empty() ? length.plain : length.percent) = sign * *value;
      length.elapsed = key == "e";
    }
    previous = unit;
    rest.remove_prefix(next);
  } while (!rest.empty());
  return length;
}

Length NumberReader::length(const Entry& entry, const Entry& unitCell) const {
  std::optional<Length> typed =
      length(entry, likeliestOfThree(entry.text()).value_or(entry.text()));
  if (!typed || entry.cell->kind == Cell::Kind::Date) {
    entry.fail(inQuotes(entry.text()) + " is not a length of time such as 3, 4h, 1.5d or 2w");
  }
  if (unitCell.given() && !timeUnit(keyOf(unitCell.text())))
    unitCell.fail(inQuotes(unitCell.text()) + " is not a unit of time");
  if (const auto unit = timeUnit(unitCell.given() ? keyOf(unitCell.text()) : entry.column->unit);
      unit && !typed->hasUnit) {
    addTo(*typed, std::exchange(typed->plain, 0), *unit);
  }
  return *typed;
}

double NumberReader::price(const Entry& entry) const {
  const std::string text = plainSigns(entry.text());
  std::size_t first = std::min(text.find_first_of("0123456789"), text.size());
  if (text.starts_with('.') && first == 1) first = 0;
  const std::string_view digits =
      std::string_view(text).substr(first, numberLength(text.substr(first)));
  const std::string_view after = std::string_view(text).substr(first + digits.size());
  const std::optional<double> value = parse(entry, digits, digits.size() < text.size());
  if (!value || text.find_first_of("-(") < first ||
      after.find_first_of("0123456789") != std::string_view::npos) {
    entry.fail(inQuotes(text) + " is not a price of 0 or more");
  }
  const std::size_t slash = after.find('/');
  const auto per =
      slash == std::string_view::npos ? std::nullopt : timeUnit(keyOf(after.substr(slash)));
  constexpr std::array<double, 6> kHours{1, 1.0 / 60, 1, 8, 40, 160};
  return per ? *value / kHours.at(per->kind) : *value;
}

}  // namespace crewline::formats::tables
