#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// What the program needs of the system. `posix/` and `windows/` each define it, and signals.hpp.
namespace crewline::app {

/// On Windows, a path that is made of a plain string would not take it as UTF-8.
inline std::filesystem::path pathOf(std::string_view utf8) {
  return std::u8string(utf8.begin(), utf8.end());
}

/// The words of the command line in UTF-8, given those that `main` got.
std::vector<std::string> commandLine(int count, const char* const* words);

/// Makes standard output and error pass on bytes unchanged, and makes a closed pipe and a file
/// size limit into write errors, which can be reported.
void prepareOutput();

/// Writes UTF-8 to `stdout` or `stderr` at once. After a failure, `errno` has the cause.
bool writeText(std::FILE* stream, std::string_view text);

bool errorsGoToTerminal();

/// Puts the text in place of the line of that terminal on which the cursor is.
void rewriteLine(std::string_view text);

/// The text as one word of a command, for this system's usual shells.
std::string shellWord(const std::string& text);

/// Whether the program was double-clicked or had a file dropped on it, so that its console will
/// close with it. Only ever true on Windows.
bool startedFromDesktop();

/// Asks the user's browser for an http or https address, and returns whether it could be asked.
bool openInBrowser(const std::string& url);

}  // namespace crewline::app
