#pragma once

#include "crewline/result.hpp"

namespace crewline::test {

/// A small project with one of most things.
inline Project boilerProject() {
  return {
      .horizon = 120,
      .calendars = {{.id = "days", .shifts = {{7, 17}}, .period = 24}},
      .resources = {{.id = "welders", .capacity = constant(4), .cost = 8, .calendar = "days"},
                    {.id = "crane", .capacity = {{0, 1}, {48, 2}}},
                    {.id = "money", .capacity = constant(8), .type = ResourceType::Nonrenewable}},
      .tasks = {{.id = "open",
                 .modes = {{constant(3), {{"crane", {1, 0, 1}}}}},
                 .name = "Open the drum"},
                {.id = "weld",
                 .modes = {{constant(12), {{"welders", {2}}, {"money", {5}}}},
                           {{{0, 7}, {48, 9}}, {{"welders", {4}}, {"money", {9}}}}},
                 .pausable = true,
                 .release = 7,
                 .deadline = 100},
                {.id = "lift", .modes = {{constant(1), {{"crane", {1}}}}}}},
      .links = {{.from = "open", .to = "weld", .lag = 1, .maxLag = 30}}};
}

/// An optimal schedule of it.
inline Result boilerResult() {
  return {.status = Status::Optimal,
          .objective = 33,
          .bound = 33,
          .makespan = 33,
          .peaks = {{"welders", 2}, {"crane", 1}},
          .tasks = {{"open", 1, 0, 3}, {"weld", 1, 7, 33}, {"lift", 1, 1, 2}}};
}

}  // namespace crewline::test
