#pragma once

#include <string_view>

/// The files of web/ and the example, which the build compiles in.
namespace crewline::app {

extern const std::string_view kIndexPage;
extern const std::string_view kAppStyle;
extern const std::string_view kAppScript;
extern const std::string_view kExamplePlan;

}  // namespace crewline::app
