#pragma once

#include "model/project_index.hpp"

namespace crewline {

/// `validate` for a caller that goes on to use the index.
void validate(ProjectIndex& index);

}  // namespace crewline
