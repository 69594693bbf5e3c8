#include "formats/tables/grid/xlsx_reader.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "crewline/errors.hpp"
#include "formats/tables/cells/quantities.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/grid/zip_package.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "formats/text/xml.hpp"

namespace crewline::formats::tables {
namespace {

constexpr int kLastColumn = 16'383;
constexpr int kLastRow = 1'048'576;
constexpr double kSerialOf1970From1904 = 24'107;

// Programs differ in the prefixes that they give namespaces, so names are matched without them.
std::string_view localName(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> elements(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent) {
    if (localName(child.name()) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node element(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([name](pugi::xml_node node) { return localName(node.name()) == name; });
}

std::string_view attribute(pugi::xml_node node, std::string_view name) {
  const auto named = [name](pugi::xml_attribute one) { return localName(one.name()) == name; };
  return node.find_attribute(named).value();
}

/// Turns each _xHHHH_ into its character.
std::string withoutEscapes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const bool escape = text.starts_with("_x") && text.size() > 6 && text[6] == '_';
    const unsigned code = escape ? wholly<unsigned>(text.substr(2, 4), 16).value_or(0) : 0;
    if (code != 0 && (code < 0xD800 || code > 0xDFFF)) {
      appendCharacter(plain, code);
      text.remove_prefix(7);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
  }
  return plain;
}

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
      if (code[at] == '[' && isListed(lowerCase(inside), "h hh m mm")) signs += 'h';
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

class WorkbookReader {
 public:
  explicit WorkbookReader(const Input& input) : input_(input), package_(input) {}

  std::vector<Sheet> read() {
    const std::string bookName = targetOfType(relationsOf(""), "/officeDocument");
    if (bookName.empty() || bookName.ends_with(".bin")) failAsOtherKind();
    const pugi::xml_document document = load(bookName);
    const pugi::xml_node book = element(document, "workbook");
    if (!book) failAsOtherKind();
    from1904_ = isListed(attribute(element(book, "workbookPr"), "date1904"), "1 true");

    const Relations relations = relationsOf(bookName);
    readStrings(targetOfType(relations, "/sharedStrings"));
    readStyles(targetOfType(relations, "/styles"));
    std::vector<Sheet> sheets;
    for (const pugi::xml_node entry : elements(element(book, "sheets"), "sheet")) {
      Sheet sheet{input_.path, withoutEscapes(attribute(entry, "name"))};
      requireUtf8(sheet.name);
      sheet.hidden = isListed(attribute(entry, "state"), "hidden veryHidden");
      const auto relation = relations.find(std::string(attribute(entry, "id")));
      if (relation == relations.end())
        failAsDamaged("sheet " + inQuotes(sheet.name) + " is missing");
      if (!relation->second.type.ends_with("/worksheet")) continue;
      const pugi::xml_document part = load(relation->second.target);
      const pugi::xml_node worksheet = element(part, "worksheet");
      if (!worksheet) failAsDamaged(inQuotes(relation->second.target) + " is not a worksheet");
      readRows(worksheet, sheet);
      sheets.push_back(std::move(sheet));
    }
    return sheets;
  }

 private:
  struct Relation {
    std::string type;
    std::string target;
  };
  using Relations = std::map<std::string, Relation>;

  [[noreturn]] void failAsDamaged(const std::string& cause) const {
    throw InputError(input_.path + ": the workbook is damaged: " + cause);
  }

  [[noreturn]] void failAsOtherKind() const {
    throw InputError(input_.path + ": this archive is not an .xlsx workbook; save it as one");
  }

  void requireUtf8(std::string_view text) const {
    if (validUtf8Length(text) < text.size()) failAsDamaged("a text is not valid UTF-8");
  }

  [[nodiscard]] pugi::xml_document parse(const std::string& name, const std::string& bytes) const {
    pugi::xml_document document;
    if (const std::optional<XmlFault> fault =
            parseXml(document, bytes, pugi::parse_default | pugi::parse_ws_pcdata_single,
                     pugi::encoding_auto)) {
      throw InputError(input_.path + ": the workbook's part " + inQuotes(name) + ": " +
                       fault->cause);
    }
    return document;
  }

  pugi::xml_document load(const std::string& name) {
    const std::optional<std::string> bytes = package_.part(name);
    if (!bytes) failAsDamaged(inQuotes(name) + " is missing");
    return parse(name, *bytes);
  }

  Relations relationsOf(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    const std::string name = folder + "_rels/" + part.substr(folder.size()) + ".rels";
    const pugi::xml_document document = parse(name, package_.part(name).value_or("<none/>"));
    Relations relations;
    for (const pugi::xml_node node : elements(document.document_element(), "Relationship")) {
      const std::string target(attribute(node, "Target"));
      requireUtf8(target);
      relations[std::string(attribute(node, "Id"))] = {
          std::string(attribute(node, "Type")),
          target.starts_with('/') ? target.substr(1) : folder + target};
    }
    return relations;
  }

  static std::string targetOfType(const Relations& relations, std::string_view type) {
    for (const auto& [id, relation] : relations) {
      if (relation.type.ends_with(type)) return relation.target;
    }
    return {};
  }

  void readStrings(const std::string& name) {
    if (name.empty()) return;
    const pugi::xml_document document = load(name);
    for (const pugi::xml_node item : elements(document.document_element(), "si")) {
      strings_.push_back(stringOf(item));
    }
  }

  void readStyles(const std::string& name) {
    if (name.empty()) return;
    const pugi::xml_document document = load(name);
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
      if (number < 1 || number > kLastRow) failAsDamaged("a row lies outside the sheet");
      Row row{number};
      int column = -1;
      for (const pugi::xml_node node : elements(rowNode, "c")) {
        const int previous = column;
        column = columnOf(attribute(node, "r")).value_or(previous + 1);
        if (column <= previous || column > kLastColumn) {
          throw InputError(sheet.place(number) + ": a cell is out of order or outside the sheet");
        }
        Cell cell = cellOf(node);
        cell.column = column;
        package_.spend(std::ssize(cell.text));  // Many cells can share one long string.
        row.add(std::move(cell));
      }
      cells_ += std::ssize(row.cells);
      requireFewCells(input_.path, cells_);
      if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
    }
  }

  static std::optional<int> columnOf(std::string_view reference) {
    int number = 0;
    for (const char letter : lowerCase(reference)) {
      if (letter < 'a' || letter > 'z' || number > kLastColumn + 1) break;
      number = number * 26 + (letter - 'a' + 1);
    }
    return number == 0 ? std::nullopt : std::optional(number - 1);
  }

  [[nodiscard]] Cell cellOf(pugi::xml_node node) const {
    const std::size_t styleIndex = node.attribute("s").as_uint();
    const CellStyle style = styleIndex < styles_.size() ? styles_[styleIndex] : CellStyle{};
    Cell cell = valueOf(node, style);
    cell.indent = style.indent;
    requireUtf8(cell.text);
    return cell;
  }

  [[nodiscard]] Cell valueOf(pugi::xml_node node, const CellStyle& style) const {
    const std::string_view type = attribute(node, "t");
    const std::string value = xmlTextOf(element(node, "v"));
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
      if (index >= strings_.size()) failAsDamaged("a cell refers to a text that is missing");
      return textCell(strings_[index]);
    }
    const std::optional<double> number = wholly<double>(trimmed(value));
    return number && std::isfinite(*number) ? styled(*number, style) : textCell(value);
  }

  [[nodiscard]] Cell styled(double number, const CellStyle& style) const {
    const bool isSerial = number >= 0 && number < kEndOfSerials;
    if (style.kind == CellStyle::Date && isSerial) {
      return dateCell(
          std::llround((number - (from1904_ ? kSerialOf1970From1904 : kSerialOf1970)) * 86400));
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
  ZipPackage package_;
  std::vector<std::string> strings_;
  std::vector<CellStyle> styles_;
  bool from1904_ = false;
  std::int64_t cells_ = 0;
};

}  // namespace

std::vector<Sheet> readWorkbook(const Input& input) {
  return WorkbookReader(input).read();
}

}  // namespace crewline::formats::tables
