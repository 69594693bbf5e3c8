#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "crewline/files.hpp"

/// Turns what was typed into the library's options. Bad values throw InputError, naming the flag.
namespace crewline::app {

double numberOf(std::string_view flag, const std::string& text);
/// A whole number of periods, or a date as `ofDate` rounds it.
Time timeOf(std::string_view flag, const std::string& text, const Project& project,
            Time (*ofDate)(const Timeline&, std::string_view));
std::uint64_t seedOf(const Arguments& arguments);
std::map<std::string, std::string> settingsOf(const Arguments& arguments);

WarningHandler warningsOf(const Arguments& arguments);
ReadOptions readOptionsOf(const Arguments& arguments);
/// Reads the project and, if it has no name, names it after its file.
Project namedProject(const std::string& path, const ReadOptions& options);
/// All but replanning, which needs the project, and the progress handler.
Options searchOptionsOf(const Arguments& arguments);
TradeoffOptions curveOptionsOf(const Arguments& arguments, const Project& project, Options search);

}  // namespace crewline::app
