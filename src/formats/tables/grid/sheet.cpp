#include "formats/tables/grid/sheet.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "crewline/errors.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {

const Cell* Row::at(int column) const {
  const auto found = std::partition_point(
      cells.begin(), cells.end(), [column](const Cell& cell) { return cell.column < column; });
  return found != cells.end() && found->column == column ? &*found : nullptr;
}

void Row::add(Cell cell) {
  const std::string_view text = strip(cell.text);
  if (text.empty()) return;
  cell.indent += static_cast<int>(text.data() - cell.text.data());
  if (text.size() < cell.text.size()) cell.text = std::string(text);
  cells.push_back(std::move(cell));
}

std::string Sheet::place(int rowNumber) const {
  return path + (name.empty() ? ": line " : ": sheet " + inQuotes(name) + ", row ") +
         std::to_string(rowNumber);
}

void requireFewCells(const std::string& path, std::int64_t cells) {
  if (cells > kMaxCells) {
    throw InputError(path + ": too many cells: the limit is " + std::to_string(kMaxCells));
  }
}

void spreadMerged(Sheet& sheet, const std::vector<MergedCells>& merges, std::int64_t& cells) {
  for (const MergedCells& merge : merges) {
    auto row = std::ranges::lower_bound(sheet.rows, merge.firstRow, {}, &Row::number);
    const auto placeIn = [&merge](Row& one) {
      return std::ranges::lower_bound(one.cells, merge.firstColumn, {}, &Cell::column);
    };
    if (row == sheet.rows.end() || row->number != merge.firstRow ||
        row->at(merge.firstColumn) == nullptr)
      continue;
    placeIn(*row)->width = std::max(1, merge.lastColumn - merge.firstColumn + 1);
    const Cell value = *placeIn(*row);
    for (++row; row != sheet.rows.end() && row->number <= merge.lastRow; ++row) {
      requireFewCells(sheet.path, cells += 1 + std::ssize(value.text) / 64);
      if (row->at(value.column) == nullptr) row->cells.insert(placeIn(*row), value);
    }
  }
}

std::string columnLetters(int column) {
  std::string letters;
  for (; column >= 0; column = column / 26 - 1) {
    letters.insert(letters.begin(), static_cast<char>('A' + column % 26));
  }
  return letters;
}

Cell textCell(std::string text) {
  return {Cell::Kind::Text, std::move(text)};
}

Cell numberCell(double number) {
  // A spreadsheet shows 15 digits, which hides the noise of binary fractions.
  const int precision = std::abs(number) < 1e15 ? 15 : 19;
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number,
                            std::chars_format::general, precision)
                  .ptr;
  return {Cell::Kind::Number, std::string(digits.data(), end), number};
}

Cell dateCell(std::int64_t seconds) {
  std::string text = formatDateTime(seconds);
  std::replace(text.begin(), text.end(), 'T', ' ');
  if (text.ends_with(":00")) text.resize(text.size() - 3);
  return {Cell::Kind::Date, text, static_cast<double>(seconds)};
}

Cell amountCell(const Resource& resource, Amount amount) {
  return numberCell(static_cast<double>(amount) / static_cast<double>(resource.scale));
}

std::string clockText(std::int64_t seconds) {
  const auto twoDigits = [](std::int64_t n) { return (n < 10 ? "0" : "") + std::to_string(n); };
  return twoDigits(seconds / 3600) + ":" + twoDigits(seconds / 60 % 60);
}

}  // namespace crewline::formats::tables
