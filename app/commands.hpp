#pragma once

#include "arguments.hpp"

namespace crewline::app {

enum class Exit { Success = 0, Failure = 1, BadInput = 2, Infeasible = 3, NoSchedule = 4 };

Exit solveCommand(const Arguments& arguments);
Exit tradeoffCommand(const Arguments& arguments);
Exit bottlenecksCommand(const Arguments& arguments);
Exit appCommand(const Arguments& arguments);
Exit checkCommand(const Arguments& arguments);
Exit convertCommand(const Arguments& arguments);
Exit generateCommand(const Arguments& arguments);
Exit templateCommand(const Arguments& arguments);
Exit benchCommand(const Arguments& arguments);

}  // namespace crewline::app
