#include "page/plan_file.hpp"

#include <algorithm>
#include <array>

#include "crewline/errors.hpp"
#include "options.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

constexpr auto kPageFlags = std::to_array<std::string_view>(
    {"--add-shift", "--add-units", "--capacity", "--column", "--cost", "--date-order",
     "--downtime-cost", "--encoding", "--extend", "--horizon", "--ignore-capacities", "--objective",
     "--repeated-rows", "--start", "--time-limit"});

}  // namespace

Arguments PlanFile::argumentsFor(const std::string& command, const Flags& more) const {
  std::vector<std::string> line{"crewline", command, "plan", "--quiet"};
  for (const Flags* list : {&flags, &more}) {
    for (const auto& [flag, value] : *list) {
      if (std::ranges::count(kPageFlags, flag) == 0)
        throw InputError("the page does not take the flag " + flag);
      if (value.empty() && flag != "--ignore-capacities") throw InputError(flag + " needs a value");
      line.push_back(flag);
      if (!value.empty()) line.back().append("=").append(value);
    }
  }
  return parseArguments(line);
}

std::string PlanFile::commandFor(const std::string& command, const Flags& more) const {
  std::string line =
      "crewline " + command + ' ' + shellWord(typed.starts_with('-') ? "./" + typed : typed);
  for (const Flags* list : {&flags, &more}) {
    for (const auto& [flag, value] : *list) {
      line.append(" ").append(flag);
      if (!value.empty()) line.append(value.starts_with('-') ? "=" : " ").append(shellWord(value));
    }
  }
  return line;
}

Project PlanFile::read(const Arguments& arguments) const {
  Project project = parse(name, *bytes, readOptionsOf(arguments));
  if (project.name.empty()) project.name = name;
  return project;
}

}  // namespace crewline::app
