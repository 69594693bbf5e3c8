#pragma once

#include <string>
#include <string_view>

namespace crewline::report {

/// Text that is safe in an element or a quoted attribute of HTML or XML. What XML cannot hold,
/// control characters and bytes that are not UTF-8, becomes U+FFFD.
std::string escaped(std::string_view text);

/// At most `length` characters, the last an ellipsis if any were cut.
std::string shortened(std::string_view text, std::size_t length);

}  // namespace crewline::report
