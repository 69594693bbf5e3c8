#pragma once

#include "crewline/files.hpp"

/// Changes to a project's working time. Each throws InputError, without the file's name.
namespace crewline::api {

/// `shift` is such as "Sun 07:00-17:00", "Mon-Fri 18:00-06:00" or "2027-03-14 07:00-12:00".
void addShift(Project& project, const std::string& calendar, const std::string& shift,
              const WarningHandler& warn);

void extendTask(Project& project, const std::string& id, const std::string& length);

/// Makes period 0 begin at `date`. All else keeps its place in wall-clock time.
void moveStart(Project& project, const std::string& date);

}  // namespace crewline::api
