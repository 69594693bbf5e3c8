#include "formats/benchmark/progen_max.hpp"

#include <fmt/format.h>

#include "formats/benchmark/rows.hpp"
#include "model/limits.hpp"

namespace crewline::formats::benchmark {

constexpr Dialect kProgenMax{.extension = ".sch", .lags = true};

Project readProgenMax(const Input& input) {
  Scanner scanner(input);
  const std::int64_t sink = scanner.number("the number of jobs", 0, kMostJobs) + 1;
  JobList list;
  list.renewables = scanner.number("the number of resources", 0, kMostResources);
  if (scanner.skipLine().find_first_not_of("0 \t") != std::string_view::npos) {
    scanner.fail("the line above counts resources that are not renewable, which are not read");
  }

  for (std::int64_t number = 0; number <= sink; ++number) {
    scanner.number("job", number, number);
    if (scanner.number("the number of modes", 1, kMostJobs) > 1) {
      scanner.fail("jobs with several modes are not read from .sch files");
    }
    Job& job = list.jobs.emplace_back(Job{.successors = readSuccessors(scanner, 0, sink)});
    for (Arc& arc : job.successors) {
      scanner.expect('[');
      arc.lag = scanner.number("a lag", -limits::kTime, limits::kTime);
      scanner.expect(']');
    }
    scanner.endRow();
  }
  for (std::int64_t number = 0; number <= sink; ++number) {
    scanner.number("job", number, number);
    scanner.number("mode", 1, 1);
    list.jobs[number].modes.push_back(readModeRow(scanner, list.renewables));
  }
  list.capacities = readCapacityRow(scanner, list.renewables);
  scanner.endFile();
  return projectOf(list, kProgenMax, input.path);
}

std::string writeProgenMax(const Project& project, const WarningHandler& warn) {
  const JobList list = jobListOf(project, kProgenMax, warn);
  std::string text = fmt::format("{}\t{}\t0\t0\n", list.jobs.size() - 2, list.renewables);
  for (std::size_t number = 0; number < list.jobs.size(); ++number) {
    const Job& job = list.jobs[number];
    text += fmt::format("{}\t1\t{}{}", number, job.successors.size(),
                        columns(successorNumbers(job), '\t'));
    for (const Arc& arc : job.successors) text += fmt::format("\t[{}]", arc.lag);
    text += '\n';
  }
  for (std::size_t number = 0; number < list.jobs.size(); ++number) {
    const JobMode& mode = list.jobs[number].modes[0];
    text += fmt::format("{}\t1\t{}{}\n", number, mode.duration, columns(mode.demands, '\t'));
  }
  return text + fmt::format("{}\n", fmt::join(list.capacities, "\t"));
}

}  // namespace crewline::formats::benchmark
