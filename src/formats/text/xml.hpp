#pragma once

#include <cstddef>
#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>

namespace crewline::formats {

struct XmlFault {
  std::ptrdiff_t offset = 0;  ///< In the text.
  std::string cause;
};

/// Parses with pugixml, and also finds what that would misread without a word: declared entities,
/// a reference to character 0, a second root element, and more than the limits allow.
std::optional<XmlFault> parseXml(pugi::xml_document& document, std::string_view text,
                                 unsigned options, pugi::xml_encoding encoding);

/// All of an element's own text, which comments and CDATA sections may cut into pieces.
std::string xmlTextOf(pugi::xml_node element);

}  // namespace crewline::formats
