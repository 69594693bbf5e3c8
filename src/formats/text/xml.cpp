#include "formats/text/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

#include "formats/text/strings.hpp"

namespace crewline::formats {
namespace {

/// Each costs the parser up to 128 bytes, however short it is.
constexpr std::ptrdiff_t kMostXmlTags = 20'000'000;
/// pugixml removes elements by recursion.
constexpr int kDeepestXml = 100;

/// Stops at the first node that is at fault.
struct XmlInspector : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    const pugi::xml_node_type type = node.type();
    if (type == pugi::node_doctype) {
      if (std::string_view(node.value()).find("<!ENTITY") == std::string_view::npos) return true;
      fault = {node.offset_debug(), "the file declares XML entities, which are never expanded"};
    } else if (type == pugi::node_element && depth() == 0 && ++roots > 1) {
      fault = {node.offset_debug(), "not well-formed XML: a second root element"};
    } else if (type == pugi::node_element && depth() == kDeepestXml) {
      fault = {node.offset_debug(),
               fmt::format("nested deeper than the limit of {} levels", kDeepestXml)};
    }
    return !fault;
  }

  int roots = 0;
  std::optional<XmlFault> fault;
};

/// pugixml would end the value there.
std::optional<XmlFault> findZeroReference(std::string_view text) {
  for (auto at = text.find("&#"); at != std::string_view::npos; at = text.find("&#", at + 1)) {
    std::string_view digits = text.substr(at + 2);
    if (digits.starts_with('x')) digits.remove_prefix(1);
    const std::size_t end = digits.find_first_not_of('0');
    if (end > 0 && end != std::string_view::npos && digits[end] == ';') {
      return XmlFault{static_cast<std::ptrdiff_t>(at),
                      "not well-formed XML: a reference to character 0"};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<XmlFault> parseXml(pugi::xml_document& document, std::string_view text,
                                 unsigned options, pugi::xml_encoding encoding) {
  const auto tooMany = [text](char sign) {
    return std::ssize(text) > kMostXmlTags && std::ranges::count(text, sign) > kMostXmlTags;
  };
  if (tooMany('<') || tooMany('=')) {
    return XmlFault{0, fmt::format("more than the limit of {} tags or attributes", kMostXmlTags)};
  }
  const pugi::xml_parse_result outcome =
      document.load_buffer(text.data(), text.size(), options | pugi::parse_doctype, encoding);
  if (outcome.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!outcome) {
    return XmlFault{outcome.offset, "not well-formed XML: " + lowerCase(outcome.description())};
  }
  XmlInspector inspector;
  return document.traverse(inspector) ? findZeroReference(text) : inspector.fault;
}

std::string xmlTextOf(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node part : element) {
    if (part.type() == pugi::node_pcdata || part.type() == pugi::node_cdata) text += part.value();
  }
  return text;
}

}  // namespace crewline::formats
