#pragma once

#include <string>

#include "formats/format.hpp"

/// Microsoft Project's XML format, the Project Data Interchange schema.
namespace crewline::formats::planner::mspdi {

/// `text` is the input in UTF-8.
Project read(const Input& input, std::string text);

// A project that was read from such a file is written as its original; any other, anew.

std::string writeProject(const Project& project, const WarningHandler& warn);
std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn);

}  // namespace crewline::formats::planner::mspdi
