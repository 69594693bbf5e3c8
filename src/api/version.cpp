#include "crewline/version.hpp"

namespace crewline {

const char* version() {
  return CREWLINE_VERSION;
}

}  // namespace crewline
