#pragma once

#include <string>

#include "engines/clause_learning/proof/model.hpp"

namespace crewline::engine::clause_learning::proof {

/// What both files call a variable, whatever its sign.
std::string variableName(Var var);

/// A line for each variable and constraint, with a comment in the project's words.
std::string flatZincOf(const Model& model);

}  // namespace crewline::engine::clause_learning::proof
