#include "crewline/generate.hpp"

#include <fmt/format.h>

#include <array>

#include "crewline/errors.hpp"
#include "generate/schemes.hpp"
#include "model/spelling.hpp"

namespace crewline {

Project generate(const std::string& kind, std::uint64_t seed,
                 const std::map<std::string, std::string>& settings) {
  const std::array schemes{std::pair("turnaround", &generation::turnaroundProject),
                           std::pair("plant", &generation::plantProject),
                           std::pair("rcpsp", &generation::rcpspProject),
                           std::pair("site", &generation::siteProject)};
  std::vector<std::string> names;
  for (const auto& [name, scheme] : schemes) {
    names.emplace_back(name);
    if (kind != name) continue;
    Settings reader("generate " + kind, settings);
    engine::Random random(seed);
    Project project = scheme(reader, random);
    project.name = fmt::format("{} {}", kind, seed);
    return project;
  }
  throw InputError(fmt::format(R"(unknown kind of project "{}" (known: {}){})", kind,
                               fmt::join(names, ", "), suggestion(kind, names)));
}

}  // namespace crewline
