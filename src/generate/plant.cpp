#include <fmt/format.h>

#include <array>

#include "generate/schemes.hpp"

namespace crewline::generation {
namespace {

struct PlantTrade {
  const char* id;
  Amount cost;
};
constexpr std::array kPlantTrades{PlantTrade{"scaffolders", 4}, PlantTrade{"insulators", 4},
                                  PlantTrade{"pipefitters", 6}, PlantTrade{"riggers", 7},
                                  PlantTrade{"cleaners", 3},    PlantTrade{"inspectors", 9},
                                  PlantTrade{"welders", 8}};

struct PlantStep {
  const char* name;
  int trade;
  bool pausable;  ///< A step that is not must fit into one shift.
};
constexpr std::array kPlantSteps{PlantStep{"Erect scaffold", 0, true},
                                 PlantStep{"Strip insulation", 1, true},
                                 PlantStep{"Blind and unbolt", 2, true},
                                 PlantStep{"Lift out", 3, false},
                                 PlantStep{"Clean", 4, true},
                                 PlantStep{"Inspect", 5, false},
                                 PlantStep{"Repair", 6, true},
                                 PlantStep{"Reassemble", 2, true},
                                 PlantStep{"Restore insulation", 1, true},
                                 PlantStep{"Remove scaffold", 0, true}};

constexpr Span kDayShift{7, 17};

/// Each further worker saves less: the duration falls with the crew as 1 / (crew + 1).
Task plantTask(int item, int stepNumber, engine::Random& random) {
  const PlantStep& step = kPlantSteps[stepNumber - 1];
  const Time slowest = random.between(2, step.pausable ? 24 : kDayShift.end - kDayShift.begin);
  const Amount smallest = random.between(1, 2);
  Task task{.id = fmt::format("P{}.{}", item, stepNumber),
            .name = fmt::format("{}, item {}", step.name, item),
            .pausable = step.pausable};
  for (Amount crew = smallest; crew < smallest + 3; ++crew) {
    const Time duration = (slowest * (smallest + 1) + crew) / (crew + 1);
    task.modes.push_back({constant(duration), {{kPlantTrades[step.trade].id, {crew}}}});
  }
  return task;
}

}  // namespace

Project plantProject(Settings& settings, engine::Random& random) {
  constexpr int kSteps = kPlantSteps.size();
  constexpr int kUnbolt = 3;
  const auto tasks = static_cast<int>(settings.integer("tasks", 200, 1, 200'000));
  // At worst an item's fastest modes take 8 x 15 + 2 x 6 hours and wait 2 x 5, so 15 days always
  // do.
  const Time days = settings.integer("days", 21, 15, 3650);
  settings.rejectUnknown();

  Project project{.objective = Objective::ResourceCost, .horizon = 24 * days};
  project.calendars = {{"days", {kDayShift}, 24}};
  for (const PlantTrade& trade : kPlantTrades) {
    project.resources.push_back({.id = trade.id, .cost = trade.cost, .calendar = "days"});
  }
  for (int index = 0; index < tasks; ++index) {
    const int step = index % kSteps + 1;
    project.tasks.push_back(plantTask(index / kSteps + 1, step, random));
    const std::string& id = project.tasks.back().id;
    if (step > 1) project.links.push_back({project.tasks[index - 1].id, id});
    // An item that shares pipework with its neighbour is lifted only once both are unbolted.
    if (step == kUnbolt + 1 && index > kSteps && random.chance(0.75)) {
      project.links.push_back({project.tasks[index - kSteps - 1].id, id});
    }
  }
  return project;
}

}  // namespace crewline::generation
