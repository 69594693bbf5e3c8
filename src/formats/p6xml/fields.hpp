#pragma once

#include <span>
#include <string>
#include <string_view>

/// Which XER column each field of P6 XML is.
namespace crewline::formats::planner::p6xml {

/// A value as P6 XML names it, and as XER does.
struct Code {
  std::string_view name;
  std::string_view code;
};

struct Field {
  const char* name;
  std::string_view column;
  std::span<const Code> codes;  ///< None for text, numbers and dates.

  /// An unknown value stays as it is.
  [[nodiscard]] std::string inXer(const std::string& value) const;
  [[nodiscard]] std::string inXml(std::string_view value) const;
};

/// A kind of element, and the table whose rows those are.
struct Kind {
  const char* element;
  std::string_view table;
  std::span<const Field> fields;
};

/// The element must be one that Crewline reads.
const Kind& kindOf(std::string_view element);

/// The order of an element's fields in the format's schema, as far as Crewline adds any.
std::span<const std::string_view> orderIn(std::string_view element);

}  // namespace crewline::formats::planner::p6xml
