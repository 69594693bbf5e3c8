#pragma once

#include "formats/format.hpp"

namespace crewline::formats::benchmark {

/// ProGen/max's .sch with one mode a job. A negative lag backwards is a maximum lag.
Project readProgenMax(const Input& input);
std::string writeProgenMax(const Project& project, const WarningHandler& warn);

}  // namespace crewline::formats::benchmark
