#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> allFormats() {
  std::vector<Format> all;
  for (const auto family : {jsonFormats, plannerFormats, tableFormats, benchmarkFormats}) {
    const std::vector<Format> members = family();
    all.insert(all.end(), members.begin(), members.end());
  }
  return all;
}

}  // namespace crewline::formats
