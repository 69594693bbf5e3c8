#include "formats/tables/cells/cell_kinds.hpp"

#include <algorithm>
#include <array>

#include "formats/tables/cells/date_reader.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"

namespace crewline::formats::tables {

bool saysNothing(std::string_view text) {
  constexpr std::size_t kLongest = 16;
  return text.size() <= kLongest &&
         isListed(folded(text), R"(- -- --- na n/a n.a. none null nan nat \n nv nc nod nd нд)");
}

std::optional<double> roughNumber(std::string_view text) {
  std::string digits(text.substr(0, 40));
  std::ranges::replace(digits, ',', '.');
  const bool numeric = digits.find_first_not_of("0123456789.-") == std::string::npos;
  return numeric ? wholly<double>(digits) : std::nullopt;
}

CellKind kindOf(const Cell* cell) {
  constexpr std::size_t kLongestValue = 48;
  if (cell == nullptr || saysNothing(cell->text)) return CellKind::Blank;
  if (cell->kind == Cell::Kind::Date) return CellKind::Date;
  if (cell->kind == Cell::Kind::Broken) return CellKind::Number;
  const std::string& text = cell->text;
  if (text.size() > kLongestValue || std::ranges::none_of(text, isDigit)) return CellKind::Text;
  if (roughNumber(text)) return CellKind::Number;
  if (text.ends_with('%') && roughNumber(strip(text.substr(0, text.size() - 1))))
    return CellKind::Percent;
  if (looksLikeDate(text)) return CellKind::Date;
  return NumberReader::hasUnitOfTime(*cell) ? CellKind::Length : CellKind::Text;
}

bool isValue(const Cell& cell) {
  const CellKind kind = kindOf(&cell);
  return kind != CellKind::Blank && kind != CellKind::Text;
}

std::optional<std::string> likeliestOfThree(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789") + 1;
  const std::size_t begin = text.find_first_not_of("([ ");
  if (end == 0) return std::nullopt;
  const std::string unit = keyOf(text.substr(end));
  for (const std::string_view separator : {"/", ";", "-", "|", ",", " "}) {
    const std::vector<std::string_view> pieces =
        splitList(text.substr(begin, end - begin), separator);
    if (pieces.size() != 3 || !(unit.empty() || timeUnit(unit))) continue;
    const std::array values{roughNumber(pieces[0]), roughNumber(pieces[1]), roughNumber(pieces[2])};
    if (values[0] >= 0.0 && values[0] <= values[1] && values[1] <= values[2])
      return std::string(pieces[1]) + unit;
  }
  return std::nullopt;
}

}  // namespace crewline::formats::tables
