#pragma once

#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

/// Plans from the start date that the input's options give, if any. Throws InputError, without the
/// file's name.
void applyStartOption(Plan& plan, const Input& input);

}  // namespace crewline::formats::planner
