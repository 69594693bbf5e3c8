#include "formats/benchmark/patterson.hpp"

#include <fmt/format.h>

#include "formats/benchmark/rows.hpp"
#include "model/limits.hpp"

namespace crewline::formats::benchmark {

constexpr Dialect kPatterson{.extension = ".rcp"};

Project readPatterson(const Input& input) {
  Scanner scanner(input);
  const std::int64_t jobs = scanner.anyNumber("the number of jobs", 0, kMostJobs);
  JobList list;
  list.renewables = scanner.anyNumber("the number of resources", 0, kMostResources);
  const auto readAmounts = [&](std::string_view what) {
    std::vector<Amount> amounts(list.renewables);
    for (Amount& amount : amounts) amount = scanner.anyNumber(what, 0, limits::kAmount);
    return amounts;
  };
  list.capacities = readAmounts("a capacity");
  while (std::ssize(list.jobs) < jobs) {
    Job& job = list.jobs.emplace_back();
    const Time duration = scanner.anyNumber("a duration", 0, limits::kTime);
    job.modes.push_back({duration, readAmounts("a demand")});
    job.successors.resize(scanner.anyNumber("the number of successors", 0, kMostJobs));
    for (Arc& arc : job.successors) arc.to = scanner.anyNumber("a successor", 1, jobs);
  }
  scanner.endFile();
  return projectOf(list, kPatterson, input.path);
}

std::string writePatterson(const Project& project, const WarningHandler& warn) {
  const JobList list = jobListOf(project, kPatterson, warn);
  std::string text = fmt::format("{}\t{}\n{}\n", list.jobs.size(), list.renewables,
                                 fmt::join(list.capacities, "\t"));
  for (const Job& job : list.jobs) {
    text += fmt::format("{}{}\t{}{}\n", job.modes[0].duration, columns(job.modes[0].demands, '\t'),
                        job.successors.size(), columns(successorNumbers(job), '\t'));
  }
  return text;
}

}  // namespace crewline::formats::benchmark
