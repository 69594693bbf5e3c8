#pragma once

#include "formats/format.hpp"

namespace crewline::formats::benchmark {

/// PSPLIB's .sm and .mm, and MMLIB's shorter .mm.
Project readPsplib(const Input& input);
std::string writeSingleMode(const Project& project, const WarningHandler& warn);
std::string writeMultiMode(const Project& project, const WarningHandler& warn);

}  // namespace crewline::formats::benchmark
