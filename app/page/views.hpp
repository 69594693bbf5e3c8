#pragma once

#include <nlohmann/json.hpp>

#include "crewline/bottlenecks.hpp"
#include "crewline/files.hpp"

/// What the page shows, in the planner's own units and words.
namespace crewline::app {

using Json = nlohmann::json;

Json viewOf(const Project& project);
Json viewOf(const TablePreview& table);
Json viewOf(const Project& project, const Result& result);
Json viewOf(const Project& project, const Tradeoff& curve);
Json viewOf(const Project& project, const Bottlenecks& ranking);
Json viewOf(const Project& project, const Progress& progress);

/// The first few unfinished tasks whose id or name holds the text.
Json tasksMatching(const Project& project, const std::string& text);

}  // namespace crewline::app
