#include <cstdlib>
#include <map>
#include <new>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "commands.hpp"
#include "console.hpp"
#include "crewline/errors.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

Exit dispatch(const Arguments& arguments) {
  if (!arguments.reply.empty()) {
    print(arguments.reply);
    return Exit::Success;
  }
  const std::map<std::string, Exit (*)(const Arguments&)> commands{
      {"solve", solveCommand},
      {"check", checkCommand},
      {"convert", convertCommand},
      {"tradeoff", tradeoffCommand},
      {"generate", generateCommand},
      {"bench", benchCommand},
      {"template", templateCommand},
      {"bottlenecks", bottlenecksCommand},
      {"app", appCommand}};
  return commands.at(arguments.command)(arguments);
}

/// A double click gives no words, and a dropped file gives its path.
Arguments argumentsOf(const std::vector<std::string>& line) {
  std::error_code unknown;
  const bool dropped = line.size() > 1 && pathOf(line[1]).is_absolute() &&
                       std::filesystem::exists(pathOf(line[1]), unknown);
  if ((line.size() == 1 || dropped) && startedFromDesktop())
    return {.command = "app", .project = dropped ? line[1] : ""};
  return parseArguments(line);
}

Exit run(int count, const char* const* words) {
  prepareOutput();
  try {
    return dispatch(argumentsOf(commandLine(count, words)));
  } catch (const InputError& error) {
    tell(std::string("error: ") + error.what());
    return Exit::BadInput;
  } catch (const OutputError& error) {
    tell(std::string("error: ") + error.what());
    return Exit::BadInput;
  } catch (const std::bad_alloc&) {
    tell("error: out of memory");
  } catch (const std::exception& error) {
    tell(std::string("internal error: ") + error.what());
  }
  return Exit::Failure;
}

}  // namespace
}  // namespace crewline::app

int main(int count, char** words) {
#ifdef __GLIBC__
  // Handing memory back and faulting it in again takes longer than solving a small plan.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
  return static_cast<int>(crewline::app::run(count, words));
}
