#include <algorithm>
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
      {"solve", solveCommand},       {"check", checkCommand},       {"convert", convertCommand},
      {"tradeoff", tradeoffCommand}, {"generate", generateCommand}, {"bench", benchCommand},
      {"template", templateCommand}};
  return commands.at(arguments.command)(arguments);
}

Exit run(int count, const char* const* words) {
  prepareOutput();
  try {
    const std::vector<std::string> line = commandLine(count, words);
    std::vector<const char*> utf8(line.size());
    std::ranges::transform(line, utf8.begin(), [](const auto& word) { return word.c_str(); });
    return dispatch(parseArguments(static_cast<int>(utf8.size()), utf8.data()));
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
