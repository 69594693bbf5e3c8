#pragma once

#include "formats/format.hpp"

namespace crewline::api {

/// Warns of what is valid but has no effect: options that the format does not take, and the part of
/// a shift that lies outside its calendar's period.
void warnOfUnusedInput(const formats::Format& format, const formats::Input& input,
                       const Project& project);

}  // namespace crewline::api
