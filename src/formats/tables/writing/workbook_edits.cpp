#include "formats/tables/writing/annotations.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "crewline/errors.hpp"
#include "formats/tables/grid/ods_reader.hpp"
#include "formats/tables/grid/xlsx_parts.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {
namespace {

constexpr double kNewWidth = 21;

/// With the prefix that its parent has for their namespace.
std::string nameUnder(pugi::xml_node parent, std::string_view name) {
  const std::string_view own = parent.name();
  return std::string(own.substr(0, own.find(':') + 1)) + std::string(name);
}

pugi::xml_node addChild(pugi::xml_node parent, std::string_view name, pugi::xml_node before = {}) {
  const std::string whole = nameUnder(parent, name);
  return before.empty() ? parent.append_child(whole.c_str())
                        : parent.insert_child_before(whole.c_str(), before);
}

template <typename Value>
void setAttribute(pugi::xml_node node, const char* name, Value value) {
  (node.attribute(name).empty() ? node.append_attribute(name) : node.attribute(name)) = value;
}

std::string bytesOf(const pugi::xml_document& document) {
  std::ostringstream bytes;
  bytes << R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)" << '\n';
  document.save(bytes, "", pugi::format_raw | pugi::format_no_declaration, pugi::encoding_utf8);
  return bytes.str();
}

/// Makes styles that look like a neighbouring cell's, for dates and for plain numbers.
class StyleMaker {
 public:
  explicit StyleMaker(pugi::xml_node root)
      : formats_(element(root, "cellXfs")), known_(elements(formats_, "xf")) {}

  /// Nothing if the workbook has no styles.
  std::optional<unsigned> like(unsigned model, bool date) {
    constexpr int kDateAndTime = 22;
    if (known_.empty()) return std::nullopt;
    const auto [entry, fresh] = made_.try_emplace({model, date}, known_.size());
    if (!fresh) return entry->second;
    pugi::xml_node format =
        known_.emplace_back(formats_.append_copy(known_[model < known_.size() ? model : 0]));
    setAttribute(format, "numFmtId", date ? kDateAndTime : 0);
    setAttribute(format, "applyNumberFormat", 1);
    format.remove_child(element(format, "alignment"));
    setAttribute(formats_, "count", known_.size());
    return entry->second;
  }

 private:
  pugi::xml_node formats_;
  std::vector<pugi::xml_node> known_;
  std::map<std::pair<unsigned, bool>, unsigned> made_;
};

void editRow(pugi::xml_node row, int number, const std::vector<Cell>& cells, StyleMaker& styles,
             bool from1904) {
  row.remove_attribute("spans");
  unsigned model = 0;
  pugi::xml_node next;
  int column = -1;
  for (const pugi::xml_node old : elements(row, "c")) {
    column = columnAtReference(attribute(old, "r")).value_or(column + 1);
    if (column < cells.front().column) {
      model = old.attribute("s").as_uint();
    } else if (column <= cells.back().column) {
      row.remove_child(old);
    } else if (next.empty()) {
      next = old;
    }
  }
  for (const Cell& cell : cells) {
    if (cell.column > kLastColumn)
      throw UnsupportedError("the sheet has no room for four more columns");
    pugi::xml_node node = addChild(row, "c", next.empty() ? element(row, "extLst") : next);
    setAttribute(node, "r", (columnLetters(cell.column) + std::to_string(number)).c_str());
    const bool date = cell.kind == Cell::Kind::Date;
    const std::optional<unsigned> style =
        cell.kind == Cell::Kind::Text ? model : styles.like(model, date);
    if (style > 0U) setAttribute(node, "s", style.value_or(0));
    if (cell.text.empty()) continue;
    if (cell.kind == Cell::Kind::Text || (date && !style)) {
      setAttribute(node, "t", "inlineStr");
      addChild(addChild(node, "is"), "t").text() = cell.text.c_str();
    } else {
      const double serial =
          cell.number / 86400 + (from1904 ? kSerialOf1970From1904 : kSerialOf1970);
      addChild(node, "v").text() = numberCell(date ? serial : cell.number).text.c_str();
    }
  }
}

/// Dates that do not fit their column show as ###.
void widen(pugi::xml_node worksheet, int first, int last) {
  pugi::xml_node columns = element(worksheet, "cols");
  if (!columns) columns = addChild(worksheet, "cols", element(worksheet, "sheetData"));
  pugi::xml_node next;
  for (pugi::xml_node old : elements(columns, "col")) {
    const int low = old.attribute("min").as_int();
    const int high = old.attribute("max").as_int();
    if (high > last) {
      const pugi::xml_node rest = low <= last ? columns.insert_copy_after(old, old) : old;
      setAttribute(rest, "min", std::max(low, last + 1));
      if (next.empty()) next = rest;
    }
    if (low < first) setAttribute(old, "max", std::min(high, first - 1));
    if (low >= first && low <= last) columns.remove_child(old);
  }
  const pugi::xml_node added = addChild(columns, "col", next);
  setAttribute(added, "min", first);
  setAttribute(added, "max", last);
  setAttribute(added, "width", kNewWidth);
  setAttribute(added, "customWidth", 1);
}

/// Makes the element that stands for the row or cell at `wanted`, among `nodes`, stand for it
/// alone. Those before `at`, which are `position` many, have been passed.
pugi::xml_node singleOut(std::vector<pugi::xml_node>& nodes, std::size_t& at, int& position,
                         int wanted, const char* repeats) {
  for (; at < nodes.size() && position + odsRepeatsOf(nodes[at]) <= wanted; ++at)
    position += odsRepeatsOf(nodes[at]);
  if (at == nodes.size()) return {};
  pugi::xml_node node = nodes[at];
  const int before = wanted - position;
  const int after = odsRepeatsOf(node) - before - 1;
  if (before > 0) setAttribute(node.parent().insert_copy_before(node, node), repeats, before);
  if (after > 0)
    setAttribute(nodes[at] = node.parent().insert_copy_after(node, node), repeats, after);
  at += after > 0 ? 0 : 1;
  position = wanted + 1;
  node.remove_attribute(repeats);
  return node;
}

void editOdsRow(pugi::xml_node row, const std::vector<Cell>& cells, bool header) {
  constexpr const char* kRepeats = "table:number-columns-repeated";
  std::vector<pugi::xml_node> nodes;
  int width = 0;
  for (const pugi::xml_node node : row) {
    if (localName(node.name()).ends_with("table-cell"))
      width = std::min(kLastRow, width + odsRepeatsOf(nodes.emplace_back(node)));
  }
  if (width <= cells.back().column)
    setAttribute(nodes.emplace_back(addChild(row, "table-cell")), kRepeats,
                 cells.back().column + 1 - width);
  std::size_t at = 0;
  int position = 0;
  for (const Cell& cell : cells) {
    pugi::xml_node node = singleOut(nodes, at, position, cell.column, kRepeats);
    const std::string style = header ? node.previous_sibling().attribute("table:style-name").value()
                              : cell.kind == Cell::Kind::Date ? "crewline-date"
                                                              : "";
    node.remove_children();
    node.remove_attributes();
    if (!style.empty()) setAttribute(node, "table:style-name", style.c_str());
    if (cell.text.empty()) continue;
    setAttribute(node, "office:value-type",
                 cell.kind == Cell::Kind::Date     ? "date"
                 : cell.kind == Cell::Kind::Number ? "float"
                                                   : "string");
    if (cell.kind == Cell::Kind::Date)
      setAttribute(node, "office:date-value", formatDateTime(std::llround(cell.number)).c_str());
    if (cell.kind == Cell::Kind::Number) setAttribute(node, "office:value", cell.text.c_str());
    node.append_child("text:p").text() = cell.text.c_str();
  }
}

void widenOds(pugi::xml_node table, const std::vector<Cell>& cells) {
  constexpr const char* kRepeats = "table:number-columns-repeated";
  std::vector<pugi::xml_node> columns = odsLinesOf(table, "column");
  if (columns.empty()) return;
  int width = 0;
  for (const pugi::xml_node column : columns)
    width = std::min(kLastRow, width + odsRepeatsOf(column));
  if (width <= cells.back().column)
    setAttribute(columns.emplace_back(columns.back().parent().insert_child_after(
                     "table:table-column", columns.back())),
                 kRepeats, cells.back().column + 1 - width);
  std::size_t at = 0;
  int position = 0;
  for (const Cell& cell : cells)
    setAttribute(singleOut(columns, at, position, cell.column, kRepeats), "table:style-name",
                 "crewline-column");
}

void addOdsStyles(pugi::xml_node root) {
  constexpr std::string_view kStyles =
      R"(<number:date-style xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0" style:name="crewline-format">)"
      R"(<number:year number:style="long"/><number:text>-</number:text><number:month number:style="long"/>)"
      R"(<number:text>-</number:text><number:day number:style="long"/><number:text> </number:text>)"
      R"(<number:hours number:style="long"/><number:text>:</number:text><number:minutes number:style="long"/></number:date-style>)"
      R"(<style:style style:name="crewline-date" style:family="table-cell" style:data-style-name="crewline-format"/>)"
      R"(<style:style style:name="crewline-column" style:family="table-column"><style:table-column-properties style:column-width="4.2cm"/></style:style>)";
  if (root.attribute("xmlns:style").empty())
    setAttribute(root, "xmlns:style", "urn:oasis:names:tc:opendocument:xmlns:style:1.0");
  pugi::xml_node styles = element(root, "automatic-styles");
  if (!styles) styles = addChild(root, "automatic-styles", element(root, "body"));
  if (!styles.find_child_by_attribute("style:name", "crewline-date"))
    styles.append_buffer(kStyles.data(), kStyles.size(),
                         pugi::parse_default | pugi::parse_ws_pcdata);
}

}  // namespace

std::string editWorkbook(const Input& input, const std::vector<SheetEdits>& edits) {
  WorkbookParts parts(input);
  const pugi::xml_document styleSheet =
      parts.styles.empty() ? pugi::xml_document() : parts.load(parts.styles);
  StyleMaker styles(styleSheet.document_element());
  std::map<std::string, std::string> changed;
  for (const SheetEdits& edit : edits) {
    const auto sheet = std::ranges::find(parts.sheets, edit.sheet, &WorkbookParts::SheetPart::name);
    if (sheet == parts.sheets.end()) parts.failAsDamaged("a sheet is missing");
    const pugi::xml_document document = parts.load(sheet->part);
    pugi::xml_node worksheet = element(document, "worksheet");
    worksheet.remove_child(element(worksheet, "dimension"));
    int number = 0;
    for (const pugi::xml_node row : elements(element(worksheet, "sheetData"), "row")) {
      number = row.attribute("r").as_int(number + 1);
      if (const auto cells = edit.rows.find(number); cells != edit.rows.end())
        editRow(row, number, cells->second, styles, parts.from1904);
    }
    for (const int header : edit.headerRows)
      widen(worksheet, edit.rows.at(header).front().column + 1,
            edit.rows.at(header).back().column + 1);
    changed[sheet->part] = bytesOf(document);
  }
  if (!parts.styles.empty()) changed[parts.styles] = bytesOf(styleSheet);
  return ZipPackage::withParts(input.bytes, changed);
}

std::string editOds(const Input& input, const std::vector<SheetEdits>& edits) {
  const pugi::xml_document content =
      parsePart(input.path, "content.xml", ZipPackage(input).part("content.xml").value_or(""),
                pugi::parse_default | pugi::parse_ws_pcdata);
  addOdsStyles(content.document_element());
  for (const pugi::xml_node table :
       elements(element(element(content.document_element(), "body"), "spreadsheet"), "table")) {
    const auto edit = std::ranges::find(edits, attribute(table, "name"), &SheetEdits::sheet);
    if (edit == edits.end()) continue;
    std::vector<pugi::xml_node> rows = odsLinesOf(table, "row");
    std::size_t at = 0;
    int position = 1;
    for (const auto& [number, cells] : edit->rows) {
      const pugi::xml_node row =
          singleOut(rows, at, position, number, "table:number-rows-repeated");
      if (row) editOdsRow(row, cells, edit->headerRows.contains(number));
      if (edit->headerRows.contains(number)) widenOds(table, cells);
    }
  }
  return ZipPackage::withParts(input.bytes, {{"content.xml", bytesOf(content)}});
}

}  // namespace crewline::formats::tables
