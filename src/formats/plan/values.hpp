#pragma once

#include <optional>
#include <string_view>

#include "formats/plan/plan.hpp"

/// The values that planning tools write as text. Each parser gives nothing for any other text.
namespace crewline::formats::planner {

/// With a decimal point, and no larger than any plan needs.
std::optional<double> parseNumber(std::string_view text);
/// "8:00", "17:30:00" or "5:30 PM", as seconds after midnight.
std::optional<Seconds> parseTimeOfDay(std::string_view text);
/// YYYY-MM-DD and a time of day, in the years that a plan may hold.
std::optional<Moment> parseMoment(std::string_view text);

}  // namespace crewline::formats::planner
