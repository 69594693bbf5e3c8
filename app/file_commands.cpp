#include <fmt/format.h>

#include <filesystem>

#include <algorithm>

#include "commands.hpp"
#include "console.hpp"
#include "crewline/crewline.hpp"
#include "options.hpp"
#include "summary.hpp"

namespace crewline::app {
namespace {

Exit report(const std::vector<Rule>& broken, std::string_view subject, std::string_view success) {
  if (broken.empty()) {
    print(success);
    return Exit::Success;
  }
  print(fmt::format("{} the check, with {}:\n{}", subject, counted(broken.size(), "fault"),
                    listOf(broken)));
  return Exit::Failure;
}

}  // namespace

Exit checkCommand(const Arguments& arguments) {
  const Project project = namedProject(arguments.project, readOptionsOf(arguments));
  if (!arguments.result) {
    const bool dated = std::ranges::any_of(
        project.tasks, [](const Task& task) { return task.stored.has_value(); });
    print(headline(project) + "The project is valid.\n");
    return report(checkStoredDates(project), "Its stored dates fail",
                  dated ? "Its stored dates overload no resource and break no link.\n" : "");
  }
  const Result result = readResult(*arguments.result, project.timeline);
  std::string success = "The schedule is valid";
  if (result.objective) {
    const bool priced = project.objective == Objective::ResourceCost;
    success += priced ? "; its resource cost is " + objectiveOf(project, *result.objective)
                      : fmt::format("; its {} is {}", nameOf(project.objective), *result.objective);
  }
  print(headline(project));
  const std::vector<Rule> broken = check(project, result);
  success += ".\n" + (broken.empty() ? overloadsOf(overloadsLeft(project, result)) : "");
  return report(broken, "The result fails", success);
}

Exit convertCommand(const Arguments& arguments) {
  const Project project = read(arguments.project, readOptionsOf(arguments));
  write(arguments.outputs.front(), project, warningsOf(arguments));
  return Exit::Success;
}

Exit generateCommand(const Arguments& arguments) {
  const Project project = generate(arguments.kind, seedOf(arguments), settingsOf(arguments));
  if (arguments.outputs.empty()) print(serialize(".json", project));
  for (const std::string& path : arguments.outputs) write(path, project, warningsOf(arguments));
  return Exit::Success;
}

Exit templateCommand(const Arguments& arguments) {
  std::vector<std::string> paths = arguments.outputs;
  std::error_code unknown;
  if (paths.empty() && std::filesystem::exists(paths.emplace_back("project.xlsx"), unknown)) {
    throw OutputError(paths[0] + " exists and may be filled in; name the file to write");
  }
  for (const std::string& path : paths) {
    writeTemplate(path);
    print(fmt::format("Fill in {0}, then run: crewline solve {0} -o report.html\n", path));
  }
  return Exit::Success;
}

}  // namespace crewline::app
