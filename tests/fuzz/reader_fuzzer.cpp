// One libFuzzer program for every reader in the table of formats; CREWLINE_READER chooses which.
// A reader may refuse its input, and a writer its project. Anything else is a finding.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>

#include "crewline/check.hpp"
#include "crewline/errors.hpp"
#include "formats/json/json.hpp"
#include "formats/tables/writing/annotations.hpp"
#include "formats/text/disk.hpp"
#include "packing.hpp"

namespace crewline::formats {
namespace {

using Target = std::function<void(const Input&)>;

void ignore(const std::string& /*warning*/) {}

void requireSurvivesJson(const Project& project) {
  const std::string text = json::writeProject(project, ignore);
  try {
    if (json::writeProject(json::readProject({"copy.json", text}), ignore) != text) std::abort();
  } catch (const InputError& error) {
    throw InternalError(error.what());
  }
}

/// Every task at its release. It need not be feasible, since a caller may write any result.
Result someResult(const Project& project) {
  Result result{.status = Status::Feasible, .objective = 0, .bound = 0};
  Time makespan = 0;
  for (const Task& task : project.tasks) {
    const Time finish = task.release + task.modes.front().duration.front().value;
    result.tasks.push_back({task.id, 1, task.release, finish});
    makespan = std::max(makespan, finish);
  }
  result.makespan = makespan;
  return result;
}

void writeAs(const Format& format, const Project& project) {
  try {
    if (format.writeProject != nullptr) format.writeProject(project, ignore);
    if (format.writeResult != nullptr) format.writeResult(project, someResult(project), ignore);
  } catch (const UnsupportedError&) {
    return;
  } catch (const InputError& error) {
    throw InternalError(error.what());
  }
}

void annotate(const Format& format, const Project& project) {
  try {
    tables::annotatedTable(project, someResult(project), std::string(format.extension));
  } catch (const UnsupportedError&) {
    return;
  }
}

/// Whatever is read must survive validation. A valid project must survive JSON unchanged, going
/// back into its source, and every writer. These are slow, so the input's size picks one at most.
void readAndKeep(const Format& format, const Input& input) {
  const Project project = format.read(input);
  validate(project);
  static const std::vector<Format> all = allFormats();
  const std::size_t size = input.bytes.size();
  if (size % 3 == 0) requireSurvivesJson(project);
  if (size % 3 == 1 && project.source) writeAs(format, project);
  if (size % 3 == 1 && project.reading.table) annotate(format, project);
  if (size % 3 == 2) writeAs(all[size / 3 % all.size()], project);
}

std::map<std::string, Target> targets() {
  std::map<std::string, Target> all{
      {"result", [](const Input& input) { json::readResult(input, Timeline{}); }},
      {"curve", json::readCurve},
      {"gz", [](const Input& input) { inputOf(input.path, input.bytes, {}); }}};
  for (const Format& format : allFormats()) {
    if (format.read == nullptr) continue;
    all[format.extension.substr(1)] = [format](Input input) {
      if (format.extension.starts_with(".xls") || format.extension == ".ods")
        input.bytes = fuzz::packedIfParts(input.bytes);
      readAndKeep(format, input);
    };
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
