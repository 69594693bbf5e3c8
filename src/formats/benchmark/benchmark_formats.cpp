#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> benchmarkFormats() {
  return {};
}

}  // namespace crewline::formats
