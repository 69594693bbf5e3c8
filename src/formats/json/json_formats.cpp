#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> jsonFormats() {
  return {};
}

}  // namespace crewline::formats
