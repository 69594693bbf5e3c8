#include "formats/tables/grid/xlsx_parts.hpp"

#include <fmt/format.h>

#include "crewline/errors.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "formats/text/xml.hpp"

namespace crewline::formats::tables {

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

std::optional<int> columnAtReference(std::string_view reference) {
  int number = 0;
  for (const char letter : lowerCase(reference)) {
    if (letter < 'a' || letter > 'z' || number > kLastColumn + 1) break;
    number = number * 26 + (letter - 'a' + 1);
  }
  return number == 0 ? std::nullopt : std::optional(number - 1);
}

pugi::xml_document parsePart(const std::string& path, const std::string& name,
                             const std::string& bytes, unsigned options) {
  pugi::xml_document document;
  if (const std::optional<XmlFault> fault =
          parseXml(document, bytes, options, pugi::encoding_auto)) {
    throw InputError(path + ": the workbook's part " + inQuotes(name) + ": " + fault->cause);
  }
  return document;
}

WorkbookParts::WorkbookParts(const Input& input) : package(input), path_(input.path) {
  const std::string bookName = targetOfType(relationsOf(""), "/officeDocument");
  const pugi::xml_document document =
      bookName.empty() || bookName.ends_with(".bin") ? pugi::xml_document() : load(bookName);
  const pugi::xml_node book = element(document, "workbook");
  if (!book) throw InputError(path_ + ": this archive is not an .xlsx workbook; save it as one");
  from1904 = isListed(attribute(element(book, "workbookPr"), "date1904"), "1 true");
  recalculatesOnLoad = isListed(attribute(element(book, "calcPr"), "fullCalcOnLoad"), "1 true");
  const Relations relations = relationsOf(bookName);
  strings = targetOfType(relations, "/sharedStrings");
  styles = targetOfType(relations, "/styles");
  for (const pugi::xml_node entry : elements(element(book, "sheets"), "sheet")) {
    const std::string name = withoutEscapes(attribute(entry, "name"));
    requireUtf8(name);
    const auto relation = relations.find(std::string(attribute(entry, "id")));
    if (relation == relations.end()) failAsDamaged("sheet " + inQuotes(name) + " is missing");
    if (!relation->second.type.ends_with("/worksheet")) continue;
    sheets.push_back(
        {name, relation->second.target, isListed(attribute(entry, "state"), "hidden veryHidden")});
  }
}

void WorkbookParts::failAsDamaged(const std::string& cause) const {
  throw InputError(path_ + ": the workbook is damaged: " + cause);
}

void WorkbookParts::requireUtf8(std::string_view text) const {
  if (validUtf8Length(text) < text.size()) failAsDamaged("a text is not valid UTF-8");
}

pugi::xml_document WorkbookParts::load(const std::string& name) {
  const std::optional<std::string> bytes = package.part(name);
  if (!bytes) failAsDamaged(inQuotes(name) + " is missing");
  return parsePart(path_, name, *bytes);
}

WorkbookParts::Relations WorkbookParts::relationsOf(const std::string& part) {
  const std::string folder = part.substr(0, part.rfind('/') + 1);
  const std::string name = folder + "_rels/" + part.substr(folder.size()) + ".rels";
  const pugi::xml_document document =
      parsePart(path_, name, package.part(name).value_or("<none/>"));
  Relations relations;
  for (const pugi::xml_node node : elements(document.document_element(), "Relationship")) {
    const std::string target(attribute(node, "Target"));
    requireUtf8(target);
    const std::string whole = target.starts_with('/') ? target : folder + target;
    std::vector<std::string_view> steps;
    for (const std::string_view step : splitList(whole, "/")) {
      if (step == ".." && !steps.empty()) steps.pop_back();
      if (step != "." && step != "..") steps.push_back(step);
    }
    relations[std::string(attribute(node, "Id"))] = {std::string(attribute(node, "Type")),
                                                     fmt::format("{}", fmt::join(steps, "/"))};
  }
  return relations;
}

std::string WorkbookParts::targetOfType(const Relations& relations, std::string_view type) {
  for (const auto& [id, relation] : relations) {
    if (relation.type.ends_with(type)) return relation.target;
  }
  return {};
}

}  // namespace crewline::formats::tables
