#include "formats/format.hpp"
#include "formats/json/json.hpp"

namespace crewline::formats {

std::vector<Format> jsonFormats() {
  return {{".json", json::readProject, json::writeProject, json::writeResult, json::writeCurve,
           nullptr, true}};
}

}  // namespace crewline::formats
