#include "formats/xer/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "crewline/errors.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::planner::xer {
namespace {

/// Keeps a file of empty fields within memory.
constexpr std::size_t kMostFields = 50'000'000;

/// The others are only carried along, so their lines are not split.
bool isInterpreted(std::string_view table) {
  constexpr std::array kNames{
      "",      "CALENDAR", "CURRTYPE",     "PROJECT",       "PROJWBS",  "ROLELIMIT",    "ROLERATE",
      "ROLES", "RSRC",     "RSRCCURVDATA", "RSRCLEVELLIST", "RSRCRATE", "SCHEDOPTIONS", "SHIFTPER",
      "TASK",  "TASKPRED", "TASKRSRC",     "UDFTYPE",       "UDFVALUE"};
  return std::ranges::find(kNames, table) != kNames.end();
}

std::vector<std::string> fieldsOf(std::string_view line) {
  std::vector<std::string> fields;
  for (std::size_t begin = 0, end = 0; end != std::string_view::npos; begin = end + 1) {
    end = line.find('\t', begin);
    fields.emplace_back(line.substr(begin, end - begin));
  }
  return fields;
}

bool isBlank(const std::string& field) {
  return std::ranges::all_of(field, [](unsigned char byte) { return byte <= ' '; });
}

std::string_view tagOf(const Line& line) {
  return trimmed(line.fields.front());
}

[[noreturn]] void failAt(const Line& line, std::string_view problem) {
  throw InputError(fmt::format("line {}: {}", line.number, problem));
}

void replaceAll(std::string& text, std::string_view old, char replacement) {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++kept) {
    const bool found = text.compare(at, old.size(), old) == 0;
    text[kept] = found ? replacement : text[at];
    at += found ? old.size() : 1;
  }
  text.resize(kept);
}

}  // namespace

std::string_view Row::operator[](std::string_view column) const {
  const auto found = table_->columns.find(column);
  if (found == table_->columns.end() || found->second >= line_->fields.size()) return {};
  const std::string_view value = trimmed(line_->fields[found->second]);
  // Primavera doubles every quote, so a single one at each end was put there by a spreadsheet.
  const bool enclosed = value.size() >= 2 && value.ends_with('"') &&
                        std::min(value.find_first_not_of('"'), value.size()) % 2 == 1;
  return enclosed ? value.substr(1, value.size() - 2) : value;
}

std::string Row::text(std::string_view column) const {
  std::string value((*this)[column]);
  replaceAll(value, R"("")", '"');
  replaceAll(value, "\x7f\x7f", '\n');
  return value;
}

std::optional<double> Row::number(std::string_view column) const {
  std::string value((*this)[column]);
  if (value.empty()) return std::nullopt;
  if (const std::size_t comma = value.find(','); comma != std::string::npos) {
    if (table_->decimalSymbol != ',' && !value.starts_with("0,") &&
        (value.size() - comma == 4 || value.find('.') != std::string::npos)) {
      table_->notes->addOnce("numbers whose comma was taken to part thousands",
                             complaint(column, "might also have a decimal comma"));
      std::erase(value, ',');
    } else {
      value[comma] = '.';
    }
  }
  const std::optional<double> parsed = parseNumber(value);
  if (!parsed) skip(column, "is not a number, or is too large");
  return parsed;
}

std::optional<Seconds> Row::hours(std::string_view column) const {
  const std::optional<double> value = number(column);
  if (!value) return std::nullopt;
  if (std::abs(*value) * kHour <= kLongestTime) return std::llround(*value * 60) * kMinute;
  skip(column, "is more than 100 years");
  return std::nullopt;
}

std::optional<Moment> Row::date(std::string_view column) const {
  const std::string_view value = (*this)[column];
  if (value.empty()) return std::nullopt;
  const std::optional<Moment> parsed = parseMoment(value);
  if (!parsed) skip(column, "is not a date as YYYY-MM-DD HH:MM in the years 1900-2199");
  return parsed;
}

std::string Row::complaint(std::string_view column, std::string_view problem) const {
  const auto label = table_->labels.find(column);
  return fmt::format(
      "line {}: {} holds {}, which {}", line_->number,
      label == table_->labels.end() ? fmt::format("{}.{}", table_->name, column) : label->second,
      inQuotes((*this)[column]), problem);
}

void Row::skip(std::string_view column, std::string_view problem) const {
  table_->notes->addOnce(kUnreadable, complaint(column, problem));
}

void Row::fail(std::string_view column, std::string_view problem) const {
  throw InputError(complaint(column, problem));
}

void Row::set(std::string_view column, std::string_view value) const {
  std::vector<std::string>& names = table_->lines[table_->header].fields;
  const auto [found, fresh] = table_->columns.try_emplace(std::string(column), names.size());
  if (fresh) {
    names.emplace_back(column);
    for (Line& line : table_->lines) {
      if (tagOf(line) == "%R") line.fields.resize(names.size());
    }
  }
  line_->fields.resize(std::max(line_->fields.size(), names.size()));
  line_->fields[found->second] = value;
}

void Row::update(std::string_view column, Moment date) const {
  if (table_->columns.contains(column)) set(column, formatDate(date));
}

void Row::clear(std::string_view column) const {
  if (!(*this)[column].empty()) set(column, "");
}

Document::Document(std::string_view text, Notes& notes) : notes_(notes), tables_(1) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  const std::size_t header = text.starts_with(kByteOrderMark) ? kByteOrderMark.size() : 0;
  if (!trimmed(text.substr(header)).starts_with("ERMHDR")) {
    throw InputError("line 1: not a Primavera XER file, which begins with ERMHDR");
  }
  std::size_t fieldCount = 0;
  for (std::size_t begin = 0, number = 1; begin < text.size(); ++number) {
    const std::size_t end = std::min(text.find_first_of("\r\n", begin), text.size());
    const std::size_t next = std::min(text.find_first_not_of("\r\n", end), text.size());
    const std::string_view content = text.substr(begin, end - begin);
    Line line{.ending = std::string(text.substr(end, next - end)), .number = number};
    const bool split = isInterpreted(tables_.back().name) || content.starts_with("%T") ||
                       content.starts_with("%E");
    fieldCount += 4 + (split ? std::ranges::count(content, '\t') : 0);
    if (fieldCount > kMostFields) failAt(line, "the tables hold more than 50,000,000 values");
    line.fields = split ? fieldsOf(content) : std::vector{std::string(content)};
    number += std::max<std::ptrdiff_t>(1, std::ranges::count(line.ending, '\n')) - 1;
    add(std::move(line));
    begin = next;
  }
  const Table& last = tables_.back();
  if (!hasEndMark() && last.lines.back().ending.empty()) {
    failAt(last.lines.back(), "the file is cut short: it lacks its end mark, %E");
  }
  findDecimalSymbol();
}

void Document::add(Line line) {
  const std::string_view tag = tagOf(line);
  const bool blank = std::ranges::all_of(line.fields, isBlank);
  const auto skip = [&](std::string_view what) {
    notes_.add(what, fmt::format("line {}", line.number));
  };
  if (hasEndMark()) {
    if (!blank) skip("lines after the end mark, %E, ignored");
    tables_.back().lines.push_back(std::move(line));
    return;
  }
  if (tag == "%E") tables_.push_back({.name = "%E"});
  if (tag == "%T") {
    if (line.fields.size() < 2 || isBlank(line.fields[1])) failAt(line, "a table has no name");
    tables_.push_back({.name = std::string(trimmed(line.fields[1])), .notes = &notes_});
  }
  Table& table = tables_.back();
  if (tag == "%F" && table.header > 0 && isInterpreted(table.name)) {
    if (line.fields == table.lines[table.header].fields) return;
    failAt(line, "the table's columns are named a second time, and differently");
  }
  if (tag == "%F") {
    table.header = table.lines.size();
    for (std::size_t column = 1; column < line.fields.size(); ++column) {
      table.columns.try_emplace(lowerCase(trimmed(line.fields[column])), column);
    }
  } else if (tag == "%R" && isInterpreted(table.name)) {
    if (table.header == 0) failAt(line, "a row comes before the names of its columns");
    const std::size_t named = table.lines[table.header].fields.size();
    if (line.fields.size() > named &&
        !std::all_of(line.fields.begin() + named, line.fields.end(), isBlank)) {
      skip("rows with more values than their table has columns, whose last values were ignored");
    }
  } else if (!blank && table.header > 0 && isInterpreted(table.name)) {
    // A line break inside a value leaves its row short.
    Line& row = table.lines.back();
    if (tagOf(row) != "%R" ||
        row.fields.size() + line.fields.size() - 1 > table.lines[table.header].fields.size()) {
      skip("lines that begin with none of %T, %F, %R and %E, ignored");
      table.lines.push_back(std::move(line));
      return;
    }
    row.fields.back() += std::exchange(row.ending, line.ending) + line.fields.front();
    row.fields.insert(row.fields.end(), line.fields.begin() + 1, line.fields.end());
    return;
  }
  table.lines.push_back(std::move(line));
}

void Document::useDecimalComma() {
  for (Table& table : tables_) table.decimalSymbol = ',';
}

void Document::findDecimalSymbol() {
  const std::vector<std::string>& header = tables_.front().lines.front().fields;
  for (const Row& currency : rows("CURRTYPE")) {
    if (currency["decimal_symbol"] == "," &&
        std::ranges::find(header, currency["curr_short_name"]) != header.end()) {
      useDecimalComma();
    }
  }
}

std::vector<Row> Document::rows(std::string_view name,
                                const std::vector<std::string_view>& required) {
  std::vector<Row> found;
  for (Table& table : tables_) {
    if (table.name != name || table.header == 0) continue;
    for (const std::string_view column : required) {
      if (table.columns.contains(column)) continue;
      failAt(table.lines[table.header], fmt::format("table {} has no column {}", name, column));
    }
    for (Line& line : table.lines) {
      if (tagOf(line) == "%R") found.emplace_back(table, line);
    }
  }
  return found;
}

Row Document::append(std::string_view name, std::string_view before) {
  const std::string ending = tables_.front().lines.front().ending;
  auto table = std::ranges::find_if(
      tables_, [name](const Table& other) { return other.name == name && other.header > 0; });
  if (table == tables_.end()) {
    table = tables_.insert(std::ranges::find(tables_, before, &Table::name),
                           {.name = std::string(name),
                            .lines = {{{"%T", std::string(name)}, ending}, {{"%F"}, ending}},
                            .header = 1,
                            .decimalSymbol = tables_.front().decimalSymbol,
                            .notes = &notes_});
  }
  Line row{{"%R"}, ending};
  row.fields.resize(table->lines[table->header].fields.size());
  return {*table, table->lines.emplace_back(std::move(row))};
}

std::string Document::text() const {
  std::string text;
  for (const Table& table : tables_) {
    for (const Line& line : table.lines) {
      fmt::format_to(std::back_inserter(text), "{}{}", fmt::join(line.fields, "\t"), line.ending);
    }
  }
  return text;
}

std::string formatDate(Moment date) {
  const std::string text = formatDateTime(date);
  return text.substr(0, 10) + " " + text.substr(11, 5);
}

}  // namespace crewline::formats::planner::xer
