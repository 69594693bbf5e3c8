#pragma once

#include <string>

#include "crewline/project.hpp"
#include "crewline/result.hpp"
#include "crewline/tradeoff.hpp"

namespace crewline::report {

// All throw InputError for an invalid project, or a schedule that breaks one of its rules.

/// One self-contained page that works offline.
std::string html(const Project& project, const Result& result);
std::string html(const Project& project, const Tradeoff& curve);

/// A static chart.
std::string svg(const Project& project, const Result& result);
std::string svg(const Project& project, const Tradeoff& curve);

}  // namespace crewline::report
