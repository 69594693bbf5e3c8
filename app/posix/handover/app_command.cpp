#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "commands.hpp"
#include "crewline/errors.hpp"

namespace crewline::app {

/// Loading the web server's libraries takes longer than solving a small plan, so only the program
/// beside this one has them.
Exit appCommand(const Arguments& arguments) {
  const std::string program =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("crewline-app");
  std::vector<const char*> words{program.c_str(), "app"};
  if (arguments.noBrowser) words.push_back("--no-browser");
  if (!arguments.project.empty()) words.insert(words.end(), {"--", arguments.project.c_str()});
  words.push_back(nullptr);
  execv(program.c_str(), const_cast<char* const*>(words.data()));
  throw InputError(program + ", which serves the page, cannot be started: " + std::strerror(errno));
}

}  // namespace crewline::app
