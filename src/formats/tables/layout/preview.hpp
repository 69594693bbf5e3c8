#pragma once

#include "formats/format.hpp"

namespace crewline::formats::tables {

/// The table that reading takes for the tasks, or else the first that it refuses.
TablePreview preview(const Input& input);

}  // namespace crewline::formats::tables
