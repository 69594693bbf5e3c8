#pragma once

#include <string>
#include <string_view>

#include "formats/format.hpp"

/// Primavera P6's XML. It is read and written as the tables of an XER file.
namespace crewline::formats::planner::p6xml {

/// Whether this XML has that format's root.
bool recognises(std::string_view text);

/// `text` is the input in UTF-8.
Project read(const Input& input, std::string text);
/// For a project that `read` made.
std::string writeResult(const Project& project, const Result& result, const WarningHandler& warn);

}  // namespace crewline::formats::planner::p6xml
