#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> plannerFormats() {
  return {};
}

}  // namespace crewline::formats
