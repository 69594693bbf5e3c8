#pragma once

#include <string_view>

/// The files of page/, which layer.cmake compiles in.
namespace crewline::report {

extern const std::string_view kPageStyle;
extern const std::string_view kScheduleSections;
extern const std::string_view kScheduleScript;

}  // namespace crewline::report
