#pragma once

#include <string>

namespace crewline::fuzz {

/// Changing a workbook's bytes only tests its checksums, so an input may list the parts instead:
/// each a form feed, its name, a line feed and its text. Those come back as a zip archive.
std::string packedIfParts(const std::string& bytes);

}  // namespace crewline::fuzz
