#pragma once

#include <pugixml.hpp>

#include <map>
#include <vector>

#include "formats/tables/grid/zip_package.hpp"

namespace crewline::formats::tables {

constexpr int kLastColumn = 16'383;
constexpr int kLastRow = 1'048'576;

// Programs differ in the prefixes that they give namespaces, so names are matched without them.

std::string_view localName(std::string_view name);
std::vector<pugi::xml_node> elements(pugi::xml_node parent, std::string_view name);
pugi::xml_node element(pugi::xml_node parent, std::string_view name);
std::string_view attribute(pugi::xml_node node, std::string_view name);

/// Turns each _xHHHH_ into its character.
std::string withoutEscapes(std::string_view text);
/// 27 for "AB3".
std::optional<int> columnAtReference(std::string_view reference);

/// Throws InputError, naming the workbook and its part, unless the bytes are XML.
pugi::xml_document parsePart(const std::string& path, const std::string& name,
                             const std::string& bytes,
                             unsigned options = pugi::parse_default | pugi::parse_ws_pcdata_single);

/// Where an .xlsx or .xlsm file keeps what. It must not outlive its input.
class WorkbookParts {
 public:
  struct SheetPart {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  /// Throws InputError unless the input is such a workbook.
  explicit WorkbookParts(const Input& input);

  pugi::xml_document load(const std::string& name);
  [[noreturn]] void failAsDamaged(const std::string& cause) const;
  void requireUtf8(std::string_view text) const;

  ZipPackage package;
  std::vector<SheetPart> sheets;
  std::string strings;  ///< The names of these parts; empty if there is none.
  std::string styles;
  bool from1904 = false;
  bool recalculatesOnLoad = false;

 private:
  struct Relation {
    std::string type;
    std::string target;
  };
  using Relations = std::map<std::string, Relation>;

  Relations relationsOf(const std::string& part);
  static std::string targetOfType(const Relations& relations, std::string_view type);

  std::string path_;
};

}  // namespace crewline::formats::tables
