#include "formats/format.hpp"
#include "formats/mspdi/mspdi.hpp"
#include "formats/xer/xer.hpp"

namespace crewline::formats {

std::vector<Format> plannerFormats() {
  using namespace planner;
  return {{".xer", xer::read, xer::writeProject, xer::writeResult, nullptr, xer::requireOriginal},
          {".xml", mspdi::read, mspdi::writeProject, mspdi::writeResult}};
}

}  // namespace crewline::formats
