#include "formats/tables/writing/csv_writer.hpp"

#include <algorithm>

#include "formats/tables/cells/words.hpp"

namespace crewline::formats::tables {
namespace {

void appendField(std::string& csv, std::string_view text) {
  // Every usual separator is quoted, since the program that opens the file may split at another.
  const auto special = [](char c) {
    return c == '"' || c == ',' || c == ';' || static_cast<unsigned char>(c) < ' ';
  };
  const bool leadingZero = text.size() > 1 && text[0] == '0' && isDigit(text[1]);
  const bool quoted =
      leadingZero || strip(text) != text || std::any_of(text.begin(), text.end(), special);
  if (quoted) csv += '"';
  if (looksLikeFormula(text)) csv += '\'';
  for (const char c : text) {
    if (c == '"') csv += '"';
    csv += c == '\0' ? ' ' : c;
  }
  if (quoted) csv += '"';
}

void appendLine(std::string& csv, const std::vector<Cell>& cells, char separator) {
  for (const Cell& cell : cells) {
    if (&cell != &cells.front()) csv += separator;
    if (cell.kind == Cell::Kind::Text) {
      appendField(csv, cell.text);
    } else {
      csv += cell.text;
    }
  }
  csv += '\n';
}

}  // namespace

bool looksLikeFormula(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  const std::string_view shown = strip(text);
  return text.starts_with('\t') || text.starts_with('\r') || shown.find_first_of("=+-@") == 0;
}

std::string writeCsv(const std::vector<Table>& tables, char separator) {
  std::string csv;
  for (const Table& table : tables) {
    if (!csv.empty()) csv += '\n';
    std::vector<Cell> headings(table.headings.size());
    std::transform(table.headings.begin(), table.headings.end(), headings.begin(), textCell);
    if (!headings.empty()) appendLine(csv, headings, separator);
    for (const std::vector<Cell>& cells : table.rows) appendLine(csv, cells, separator);
  }
  // Excel needs the byte-order mark to see UTF-8. Scripts are spared it where it changes nothing.
  const bool ascii = std::all_of(csv.begin(), csv.end(),
                                 [](char c) { return static_cast<unsigned char>(c) < 0x80; });
  return ascii ? csv : "\uFEFF" + csv;
}

}  // namespace crewline::formats::tables
