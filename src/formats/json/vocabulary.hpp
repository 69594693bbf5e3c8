#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "crewline/project.hpp"
#include "formats/json/document.hpp"
#include "formats/json/writer.hpp"

/// What the project, the result and the curve spell alike.
namespace crewline::formats::json {

constexpr std::string_view kProjectFormat = "crewline/1";
constexpr std::string_view kResultFormat = "crewline-result/1";
constexpr std::string_view kCurveFormat = "crewline-tradeoff/1";

/// In the order of LinkType.
const std::vector<std::string>& linkTypeNames();

/// Refuses a file whose `format` says that it is something else.
void requireFormat(Value root, std::string_view format);

/// An unknown name fails at that place.
Goal goalAt(Value place, const std::string& name);
Goal readGoal(Value value);

/// The keys `start_date` and `period_seconds`.
std::optional<Timeline> readTimeline(Value root);
void writeTimeline(Writer& out, const std::optional<Timeline>& timeline);

}  // namespace crewline::formats::json
