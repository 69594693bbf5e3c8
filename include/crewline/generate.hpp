#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "crewline/project.hpp"

namespace crewline {

/// A random project of the kind "turnaround", "plant", "rcpsp" or "site". One seed gives one
/// project on every platform. Throws InputError for an unknown kind or setting.
Project generate(const std::string& kind, std::uint64_t seed = 0,
                 const std::map<std::string, std::string>& settings = {});

}  // namespace crewline
