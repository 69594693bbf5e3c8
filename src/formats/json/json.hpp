#pragma once

#include <optional>
#include <string>

#include "crewline/bottlenecks.hpp"
#include "formats/format.hpp"

/// Crewline's own files, which lose nothing. docs/project-format.md and docs/result-format.md
/// describe them.
namespace crewline::formats::json {

Project readProject(const Input& input);
/// With a timeline, the times of a result that has another are restated on it.
Result readResult(const Input& input, const std::optional<Timeline>& timeline);
Tradeoff readCurve(const Input& input);

std::string writeProject(const Project& project, const WarningHandler& warn);
std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn);
std::string writeCurve(const Project& project, const Tradeoff& curve, const WarningHandler& warn);
std::string writeBottlenecks(const Project& project, const Bottlenecks& ranking);

}  // namespace crewline::formats::json
