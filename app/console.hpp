#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crewline::app {

/// Writes to standard output. Throws OutputError if the disk is full or the pipe is closed.
void print(std::string_view text);

/// Writes a line to standard error.
void tell(std::string_view message);

/// With spaces for the control characters through which a file's text could steer the terminal.
std::string printable(std::string_view text);

/// Rows in aligned columns. `alignment` has an 'l' or 'r' for each; a column whose cells are empty
/// but for the first row's is left out.
std::string table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

/// "1 task" or "2 tasks".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace crewline::app
