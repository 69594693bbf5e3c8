#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crewline {

/// For an error message: `; did you mean "duration"?`, or nothing if no known word is close.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace crewline
