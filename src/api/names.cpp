#include "crewline/names.hpp"

#include <fmt/format.h>

#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "model/spelling.hpp"

namespace crewline {

Objective objectiveNamed(const std::string& name) {
  std::vector<std::string> known;
  for (const Objective objective : {Objective::Makespan, Objective::ResourceCost}) {
    if (known.emplace_back(nameOf(objective)) == name) return objective;
  }
  throw InputError(fmt::format("unknown objective {} (known: {}){}", formats::inQuotes(name),
                               fmt::join(known, ", "), suggestion(name, known)));
}

}  // namespace crewline
