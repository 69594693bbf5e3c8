#pragma once

#include <string>

#include "analysis/analysis.hpp"

namespace crewline::report {

/// What page/plan.js reads: JSON without a "<", so that nothing in it can end its script element.
std::string pageData(Analysis& analysis, const Result& result);

}  // namespace crewline::report
