#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> tableFormats() {
  return {};
}

}  // namespace crewline::formats
