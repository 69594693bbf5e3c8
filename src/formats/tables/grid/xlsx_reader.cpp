#include "formats/tables/grid/xlsx_reader.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "crewline/errors.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/grid/xlsx_parts.hpp"
#include "formats/tables/grid/zip_package.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "formats/text/xml.hpp"

namespace crewline::formats::tables {
namespace {

/// A plain or rich string, without its phonetic guide.
std::string stringOf(pugi::xml_node item) {
  std::string text = xmlTextOf(element(item, "t"));
  for (const pugi::xml_node run : elements(item, "r")) text += xmlTextOf(element(run, "t"));
  return withoutEscapes(text);
}

struct CellStyle {
  enum Kind { Number, Percent, Date, Clock };
  Kind kind = Number;
  int indent = 0;
  std::string unit;  // The words that a format such as `0 "days"` shows after the number.
};

CellStyle builtInStyle(int id) {
  if (id == 9 || id == 10) return {CellStyle::Percent};
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return {CellStyle::Clock};
  if (within(14, 22) || within(27, 36) || within(50, 58)) return {CellStyle::Date};
  return {};
}

CellStyle customStyle(std::string_view code) {
  std::string signs;
  std::string unit;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    if (code[at] == '"' || code[at] == '[') {
      const std::size_t end = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (code[at] == '"' && !signs.empty()) unit += inside;
      if (code[at] == '[' && isListed(lowerCase(inside), "h hh m mm s ss")) signs += 'h';
      at = end;
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      if (code[at] == '\\' && !signs.empty()) unit += code.substr(at + 1, 1);
      ++at;
    } else {
      signs += code[at];
    }
  }
  signs = lowerCase(signs);
  if (signs.find_first_of("dy") != std::string::npos) return {CellStyle::Date};
  if (signs.find_first_of("hs") != std::string::npos) return {CellStyle::Clock};
  if (signs.find('%') != std::string::npos) return {CellStyle::Percent};
  return {CellStyle::Number, 0, keyOf(unit)};
}

/// Libraries that write formulas without calculating them store 0 for each.
bool hasCalculated(pugi::xml_node worksheet) {
  return !worksheet
              .find_node([](pugi::xml_node node) {
                return localName(node.name()) == "f" &&
                       !isListed(trimmed(xmlTextOf(element(node.parent(), "v"))), "0") &&
                       !xmlTextOf(element(node.parent(), "v")).empty();
              })
              .empty();
}

std::vector<MergedCells> mergesIn(pugi::xml_node worksheet) {
  std::vector<MergedCells> merges;
  for (const pugi::xml_node node : elements(element(worksheet, "mergeCells"), "mergeCell")) {
    const std::string_view range = attribute(node, "ref");
    const std::string_view first = range.substr(0, range.find(':'));
    const std::string_view last = range.substr(range.find(':') + 1);
    const auto rowOf = [](std::string_view reference) {
      return wholly<int>(reference.substr(
                             std::min(reference.size(), reference.find_first_of("0123456789"))))
          .value_or(0);
    };
    merges.push_back({rowOf(first), rowOf(last), columnAtReference(first).value_or(0),
                      columnAtReference(last).value_or(0)});
  }
  return merges;
}

class WorkbookReader {
 public:
  explicit WorkbookReader(const Input& input) : input_(input), parts_(input) {}

  std::vector<Sheet> read() {
    readStrings(parts_.strings);
    readStyles(parts_.styles);
    std::vector<Sheet> sheets;
    for (const WorkbookParts::SheetPart& entry : parts_.sheets) {
      Sheet sheet{.path = input_.path,
                  .name = entry.name,
                  .hidden = entry.hidden,
                  .from1904 = parts_.from1904};
      const pugi::xml_document part = parts_.load(entry.part);
      const pugi::xml_node worksheet = element(part, "worksheet");
      if (!worksheet) parts_.failAsDamaged(inQuotes(entry.part) + " is not a worksheet");
      uncalculated_ = parts_.recalculatesOnLoad && !hasCalculated(worksheet);
      readRows(worksheet, sheet);
      spreadMerged(sheet, mergesIn(worksheet), cells_);
      sheets.push_back(std::move(sheet));
    }
    return sheets;
  }

 private:
  void readStrings(const std::string& name) {
    if (name.empty()) return;
    const pugi::xml_document document = parts_.load(name);
    for (const pugi::xml_node item : elements(document.document_element(), "si")) {
      strings_.push_back(stringOf(item));
    }
  }

  void readStyles(const std::string& name) {
    if (name.empty()) return;
    const pugi::xml_document document = parts_.load(name);
    const pugi::xml_node root = document.document_element();
    std::map<int, CellStyle> custom;
    for (const pugi::xml_node format : elements(element(root, "numFmts"), "numFmt")) {
      custom[format.attribute("numFmtId").as_int()] =
          customStyle(attribute(format, "formatCode").substr(0, 255));
    }
    for (const pugi::xml_node format : elements(element(root, "cellXfs"), "xf")) {
      const int id = format.attribute("numFmtId").as_int();
      CellStyle style = custom.contains(id) ? custom[id] : builtInStyle(id);
      // One step of a cell's indent is as wide as three spaces.
      style.indent =
          3 * std::clamp(element(format, "alignment").attribute("indent").as_int(), 0, 250);
      styles_.push_back(std::move(style));
    }
  }

  void readRows(pugi::xml_node worksheet, Sheet& sheet) {
    int number = 0;
    for (const pugi::xml_node rowNode : elements(element(worksheet, "sheetData"), "row")) {
      number = rowNode.attribute("r").as_int(number + 1);
      if (number < 1 || number > kLastRow) parts_.failAsDamaged("a row lies outside the sheet");
      Row row{number};
      int column = -1;
      for (const pugi::xml_node node : elements(rowNode, "c")) {
        const int previous = column;
        column = columnAtReference(attribute(node, "r")).value_or(previous + 1);
        if (column <= previous || column > kLastColumn) {
          throw InputError(sheet.place(number) + ": a cell is out of order or outside the sheet");
        }
        Cell cell = cellOf(node);
        cell.column = column;
        parts_.package.spend(std::ssize(cell.text));  // Many cells can share one long string.
        row.add(std::move(cell));
      }
      cells_ += std::ssize(row.cells);
      requireFewCells(input_.path, cells_);
      if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
    }
  }

  [[nodiscard]] Cell cellOf(pugi::xml_node node) const {
    const std::size_t styleIndex = node.attribute("s").as_uint();
    const CellStyle style = styleIndex < styles_.size() ? styles_[styleIndex] : CellStyle{};
    Cell cell = valueOf(node, style);
    cell.indent = style.indent;
    parts_.requireUtf8(cell.text);
    return cell;
  }

  [[nodiscard]] Cell valueOf(pugi::xml_node node, const CellStyle& style) const {
    const std::string_view type = attribute(node, "t");
    const std::string value = xmlTextOf(element(node, "v"));
    if (const pugi::xml_node formula = element(node, "f"); formula && uncalculated_)
      return {Cell::Kind::Broken, "=" + xmlTextOf(formula)};
    if (type == "inlineStr") return textCell(stringOf(element(node, "is")));
    if (type == "str" || type == "d") return textCell(withoutEscapes(value));
    if (type == "e") return {Cell::Kind::Broken, value};
    if (trimmed(value).empty()) {
      const pugi::xml_node formula = element(node, "f");
      return formula ? Cell{Cell::Kind::Broken, "=" + xmlTextOf(formula)} : Cell{};
    }
    if (type == "b") return textCell(trimmed(value) == "0" ? "FALSE" : "TRUE");
    if (type == "s") {
      const std::size_t index = wholly<std::size_t>(trimmed(value)).value_or(strings_.size());
      if (index >= strings_.size()) parts_.failAsDamaged("a cell refers to a text that is missing");
      return textCell(strings_[index]);
    }
    const std::optional<double> number = wholly<double>(trimmed(value));
    return number && std::isfinite(*number) ? styled(*number, style) : textCell(value);
  }

  [[nodiscard]] Cell styled(double number, const CellStyle& style) const {
    const bool isSerial = number >= 0 && number < kEndOfSerials;
    if (style.kind == CellStyle::Date && isSerial) {
      return dateCell(std::llround(
          (number - (parts_.from1904 ? kSerialOf1970From1904 : kSerialOf1970)) * 86400));
    }
    if (style.kind == CellStyle::Clock && isSerial) {
      const std::int64_t minutes = std::llround(number * 1440);
      return textCell(clockText(minutes * 60));
    }
    if (style.kind == CellStyle::Percent) {
      return {Cell::Kind::Percent, numberCell(number * 100).text + "%", number};
    }
    Cell cell = numberCell(number);
    if (timeUnit(style.unit)) cell.text += " " + style.unit;
    return cell;
  }

  const Input& input_;
  WorkbookParts parts_;
  std::vector<std::string> strings_;
  std::vector<CellStyle> styles_;
  bool uncalculated_ = false;  // The sheet in hand.
  std::int64_t cells_ = 0;
};

}  // namespace

std::vector<Sheet> readWorkbook(const Input& input) {
  return WorkbookReader(input).read();
}

}  // namespace crewline::formats::tables
