#include <crewline/crewline.hpp>
#include <iostream>

int main() {
  using crewline::constant;
  crewline::Project project;
  project.resources = {{.id = "fitters", .capacity = constant(4)}};
  project.tasks = {
      {.id = "open", .modes = {{constant(2), {{"fitters", {2}}}}}},
      {.id = "valves", .modes = {{constant(4), {{"fitters", {2}}}}}},
      {.id = "tubes",
       .modes = {{constant(8), {{"fitters", {2}}}}, {constant(3), {{"fitters", {4}}}}}},
  };
  project.links = {{.from = "open", .to = "tubes"}};

  try {
    const crewline::Result result = crewline::solve(project, {.timeLimit = 10});
    std::cout << crewline::nameOf(result.status) << ' ' << result.objective.value_or(0) << '\n';
    for (const crewline::ScheduledTask& task : result.tasks) {
      std::cout << task.id << ": " << task.start << " to " << task.finish << '\n';
    }
  } catch (const crewline::Error& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
