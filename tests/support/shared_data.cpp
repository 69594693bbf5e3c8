#include "support/shared_data.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace crewline::test {
namespace {

std::optional<Amount> boundIn(const std::string& field) {
  if (field.empty() || field[0] < '0' || field[0] > '9') return std::nullopt;
  return std::stoll(field);
}

std::map<std::string, KnownBounds> readKnownBounds() {
  std::map<std::string, KnownBounds> rows;
  std::ifstream file(sharedFile("bounds.csv"));
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    const std::size_t first = line.find(',');
    rows[line.substr(0, first)] = {line.find("infeasible", first) != std::string::npos,
                                   boundIn(line.substr(first + 1)),
                                   boundIn(line.substr(line.rfind(',') + 1))};
  }
  return rows;
}

}  // namespace

bool hasSharedData() {
  return std::filesystem::exists(sharedFile("bounds.csv"));
}

std::string sharedFile(const std::string& name) {
  return "../shared/data/" + name;
}

std::vector<std::string> sharedSet(const std::string& set) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(sharedFile(set))) {
    names.push_back(set + "/" + entry.path().filename().string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

const std::map<std::string, KnownBounds>& knownBounds() {
  static const std::map<std::string, KnownBounds> rows = readKnownBounds();
  return rows;
}

::testing::AssertionResult agreesWithKnownBounds(const std::string& name, const Result& result) {
  const auto row = knownBounds().find(name);
  if (row == knownBounds().end()) return ::testing::AssertionSuccess();
  const KnownBounds& known = row->second;
  auto failure = ::testing::AssertionFailure() << name << ": ";
  if (known.infeasible && result.objective) return failure << "known to be infeasible";
  if (known.upper && result.status == Status::Infeasible) return failure << "a schedule is known";
  if (known.lower && result.objective && *result.objective < *known.lower) {
    return failure << "objective " << *result.objective << " is below " << *known.lower;
  }
  if (known.upper && result.bound && *result.bound > *known.upper) {
    return failure << "bound " << *result.bound << " is above " << *known.upper;
  }
  return ::testing::AssertionSuccess();
}

}  // namespace crewline::test
