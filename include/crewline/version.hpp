#pragma once

namespace crewline {

/// The library's version, as in "1.0.0".
const char* version();

}  // namespace crewline
