#pragma once

#include "formats/format.hpp"

namespace crewline::formats::benchmark {

/// Patterson's .rcp: one stream of numbers, in which line ends mean nothing.
Project readPatterson(const Input& input);
std::string writePatterson(const Project& project, const WarningHandler& warn);

}  // namespace crewline::formats::benchmark
