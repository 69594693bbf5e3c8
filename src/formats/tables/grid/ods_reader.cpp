#include "formats/tables/grid/ods_reader.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>
#include "crewline/errors.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/grid/xlsx_parts.hpp"
#include "formats/text/utf8.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {
namespace {

int countIn(pugi::xml_node node, std::string_view name) {
  return std::clamp(wholly<int>(attribute(node, name)).value_or(1), 1, kLastRow);
}

void appendShown(pugi::xml_node parent, std::string& text) {
  constexpr int kMostSpaces = 200;
  for (const pugi::xml_node node : parent) {
    const std::string_view name = localName(node.name());
    if (node.type() == pugi::node_pcdata || node.type() == pugi::node_cdata) text += node.value();
    if (name == "s") text.append(std::min(kMostSpaces, countIn(node, "c")), ' ');
    if (name == "tab") text += '\t';
    if (name == "line-break" || (name == "p" && !text.empty())) text += '\n';
    if (name == "p" || name == "span" || name == "a") appendShown(node, text);
  }
}

/// "PT36H00M00S" as "36:00".
Cell clockCell(std::string_view value) {
  const std::size_t hours = value.find('H');
  const std::size_t minutes = value.find('M');
  if (!value.starts_with("PT") || hours >= minutes || minutes == std::string_view::npos)
    return textCell(std::string(value));
  return textCell(std::string(value.substr(2, hours - 2)) + ":" +
                  std::string(value.substr(hours + 1, minutes - hours - 1)));
}

Cell odsCellOf(pugi::xml_node node) {
  std::string shown;
  appendShown(node, shown);
  const std::string_view type = attribute(node, "value-type");
  const std::string_view formula = attribute(node, "formula");
  if (!formula.empty() && (shown.starts_with('#') || shown.starts_with("Err:")))
    return {Cell::Kind::Broken, shown};
  if (!formula.empty() && type.empty() && !element(node, "p"))
    return {Cell::Kind::Broken, "=" + std::string(formula.substr(formula.find('=') + 1))};
  if (const std::optional<Seconds> date =
          parseDateTime(attribute(node, "date-value").substr(0, 19)))
    return dateCell(*date);
  if (type == "time") return clockCell(attribute(node, "time-value"));
  if (type == "boolean")
    return textCell(attribute(node, "boolean-value") == "true" ? "TRUE" : "FALSE");
  const std::optional<double> number = wholly<double>(attribute(node, "value"));
  if (type == "string" || !number || !std::isfinite(*number)) return textCell(shown);
  if (type == "percentage")
    return {Cell::Kind::Percent, numberCell(*number * 100).text + "%", *number};
  Cell cell = numberCell(*number);
  // A number's format may show its unit.
  const std::string unit =
      keyOf(std::string_view(shown).substr(shown.find_last_of("0123456789") + 1));
  if (timeUnit(unit)) cell.text += " " + unit;
  return cell;
}

class OdsReader {
 public:
  explicit OdsReader(const Input& input) : input_(input), package_(input) {}

  std::vector<Sheet> read() {
    const std::optional<std::string> bytes = package_.part("content.xml");
    const pugi::xml_document content =
        parsePart(input_.path, "content.xml", bytes.value_or("<none/>"),
                  pugi::parse_default | pugi::parse_ws_pcdata);
    const pugi::xml_node book = element(element(content.document_element(), "body"), "spreadsheet");
    if (!book)
      throw InputError(input_.path + ": this archive is not an .ods spreadsheet; save it as one");
    std::set<std::string_view> hiddenStyles;
    for (const pugi::xml_node style : element(content.document_element(), "automatic-styles")) {
      if (attribute(element(style, "table-properties"), "display") == "false")
        hiddenStyles.insert(attribute(style, "name"));
    }
    std::vector<Sheet> sheets;
    for (const pugi::xml_node table : elements(book, "table")) {
      Sheet& sheet =
          sheets.emplace_back(Sheet{input_.path, checked(std::string(attribute(table, "name")))});
      if (sheet.name.empty()) sheet.name = std::to_string(sheets.size());
      sheet.hidden = hiddenStyles.contains(attribute(table, "style-name"));
      readRows(table, sheet);
    }
    return sheets;
  }

 private:
  [[nodiscard]] std::string checked(std::string text) const {
    if (validUtf8Length(text) == text.size()) return text;
    throw InputError(input_.path + ": the workbook is damaged: a text is not valid UTF-8");
  }

  void spend(const Cell& cell) {
    package_.spend(std::ssize(cell.text));
    requireFewCells(input_.path, ++cells_);
  }

  Row rowOf(pugi::xml_node node, int number, std::vector<MergedCells>& merges) {
    Row row{number};
    int column = 0;
    for (const pugi::xml_node child : node) {
      const std::string_view name = localName(child.name());
      if (!name.ends_with("table-cell")) continue;
      const int end = std::min(kLastColumn + 1, column + odsRepeatsOf(child));
      Cell cell = name == "table-cell" ? odsCellOf(child) : Cell{};
      cell.text = checked(std::move(cell.text));
      const MergedCells merge{number, number + countIn(child, "number-rows-spanned") - 1, column,
                              column + countIn(child, "number-columns-spanned") - 1};
      if (merge.lastRow > number || merge.lastColumn > column) merges.push_back(merge);
      for (cell.column = column; !cell.text.empty() && cell.column < end; ++cell.column) {
        spend(cell);
        row.add(cell);
      }
      column = end;
    }
    return row;
  }

  void readRows(pugi::xml_node table, Sheet& sheet) {
    std::vector<MergedCells> merges;
    int number = 1;
    for (const pugi::xml_node node : odsLinesOf(table, "row")) {
      const int end = std::min(kLastRow + 1, number + odsRepeatsOf(node));
      for (Row row = rowOf(node, number, merges); !row.cells.empty() && row.number < end;
           ++row.number) {
        if (row.number > number)
          std::ranges::for_each(row.cells, [this](const Cell& cell) { spend(cell); });
        sheet.rows.push_back(row);
      }
      number = end;
    }
    spreadMerged(sheet, merges, cells_);
  }

  const Input& input_;
  ZipPackage package_;
  std::int64_t cells_ = 0;
};

}  // namespace

int odsRepeatsOf(pugi::xml_node node) {
  return std::max(countIn(node, "number-rows-repeated"), countIn(node, "number-columns-repeated"));
}

std::vector<pugi::xml_node> odsLinesOf(pugi::xml_node table, const std::string& kind) {
  const std::string groups = fmt::format("table-header-{0}s table-{0}s table-{0}-group", kind);
  const std::string own = "table-" + kind;
  std::vector<pugi::xml_node> lines;
  for (const pugi::xml_node node : table) {
    const std::string_view name = localName(node.name());
    if (name == own) {
      lines.push_back(node);
    } else if (isListed(name, groups)) {
      const std::vector<pugi::xml_node> within = odsLinesOf(node, kind);
      lines.insert(lines.end(), within.begin(), within.end());
    }
  }
  return lines;
}

std::vector<Sheet> readOds(const Input& input) {
  return OdsReader(input).read();
}

}  // namespace crewline::formats::tables
