// One libFuzzer program for every reader in the table of formats; CREWLINE_READER chooses which.
// A reader may refuse its input. Anything else that goes wrong is a finding.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "formats/disk.hpp"
#include "formats/json/json.hpp"

namespace crewline::formats {
namespace {

using Target = std::function<void(const Input&)>;

/// Whatever is read must survive validation, and a valid project must survive JSON unchanged.
void readAndKeep(const Format& format, const Input& input) {
  const Project project = format.read(input);
  validate(project);
  const WarningHandler ignore = [](const std::string&) {};
  const std::string text = json::writeProject(project, ignore);
  try {
    if (json::writeProject(json::readProject({"copy.json", text}), ignore) != text) std::abort();
  } catch (const InputError& error) {
    throw InternalError(error.what());
  }
}

std::map<std::string, Target> targets() {
  std::map<std::string, Target> all{
      {"result", [](const Input& input) { json::readResult(input, Timeline{}); }},
      {"curve", json::readCurve},
      {"gz", [](const Input& input) { inputOf(input.path, input.bytes, {}); }}};
  for (const Format& format : allFormats()) {
    if (format.read == nullptr) continue;
    all[format.extension.substr(1)] = [format](const Input& input) { readAndKeep(format, input); };
  }
  return all;
}

/// Lists the readers and exits if none is chosen.
const std::pair<const std::string, Target>& chosenTarget() {
  static const auto chosen = [] {
    const std::map<std::string, Target> all = targets();
    const char* const name = std::getenv("CREWLINE_READER");
    if (name != nullptr && all.contains(name)) return *all.find(name);
    for (const auto& target : all) std::puts(target.first.c_str());
    std::exit(name == nullptr ? EXIT_SUCCESS : EXIT_FAILURE);
  }();
  return chosen;
}

}  // namespace
}  // namespace crewline::formats

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  crewline::formats::chosenTarget();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  const auto& [name, target] = crewline::formats::chosenTarget();
  try {
    target({"input." + name, std::string(bytes, bytes + size)});
  } catch (const crewline::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
