#include "formats/benchmark/rows.hpp"

#include <fmt/format.h>

#include "model/limits.hpp"

namespace crewline::formats::benchmark {
namespace {

std::vector<Amount> readAmounts(Scanner& scanner, std::string_view what, std::size_t count) {
  std::vector<Amount> amounts(count);
  for (Amount& amount : amounts) amount = scanner.number(what, 0, limits::kAmount);
  scanner.endRow();
  return amounts;
}

}  // namespace

JobMode readModeRow(Scanner& scanner, std::size_t resources) {
  const Time duration = scanner.number("a duration", 0, limits::kTime);
  return {duration, readAmounts(scanner, "a demand", resources)};
}

std::vector<Amount> readCapacityRow(Scanner& scanner, std::size_t resources) {
  return readAmounts(scanner, "a capacity", resources);
}

std::vector<Arc> readSuccessors(Scanner& scanner, std::int64_t firstJob, std::int64_t lastJob) {
  std::vector<Arc> arcs(scanner.number("the number of successors", 0, kMostJobs));
  for (Arc& arc : arcs) arc.to = scanner.number("a successor", firstJob, lastJob);
  return arcs;
}

std::string columns(const std::vector<std::int64_t>& numbers, char separator, int width) {
  std::string text;
  for (const std::int64_t number : numbers) {
    text += fmt::format("{}{:>{}}", separator, number, width);
  }
  return text;
}

std::vector<std::int64_t> successorNumbers(const Job& job) {
  std::vector<std::int64_t> numbers;
  numbers.reserve(job.successors.size());
  for (const Arc& arc : job.successors) numbers.push_back(arc.to);
  return numbers;
}

}  // namespace crewline::formats::benchmark
