#include "formats/benchmark/psplib.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/benchmark/rows.hpp"
#include "model/limits.hpp"

namespace crewline::formats::benchmark {
namespace {

constexpr Dialect kSingleMode{.extension = ".sm", .nonrenewables = true};
constexpr Dialect kMultiMode{.extension = ".mm", .modes = true, .nonrenewables = true};

struct Counts {
  std::int64_t jobs = -1;
  std::int64_t renewable = -1;
  std::int64_t nonrenewable = 0;
};

std::int64_t countAfterColon(Scanner& scanner, std::int64_t most) {
  scanner.skipPast(':');
  return scanner.number("a count", 0, most);
}

Counts readCounts(Scanner& scanner, const Input& input) {
  Counts counts;
  for (; !scanner.atWords("precedence relations"); scanner.skipLine()) {
    if (scanner.atEnd()) scanner.fail("no PRECEDENCE RELATIONS section; is this a PSPLIB file?");
    if (scanner.atWords("jobs")) {
      counts.jobs = countAfterColon(scanner, kMostJobs);
    } else if (scanner.atWords("- renewable")) {
      counts.renewable = countAfterColon(scanner, kMostResources);
    } else if (scanner.atWords("- nonrenewable")) {
      counts.nonrenewable = countAfterColon(scanner, kMostResources);
    } else if (scanner.atWords("- doubly") && countAfterColon(scanner, kMostResources) > 0) {
      scanner.fail("doubly constrained resources are not read; list each as two resources");
    } else if (scanner.atWords("projects") && countAfterColon(scanner, kMostJobs) > 1) {
      scanner.fail("files with several projects are not read");
    } else if (scanner.atWords("pronr")) {
      scanner.skipLine();
      scanner.number("project", 1, 1);
      scanner.number("the number of jobs", 0, kMostJobs);
      if (scanner.number("a release date", 0, limits::kTime) > 0) {
        input.warn("the project's release date is ignored");
      }
    }
  }
  if (counts.jobs < 0) scanner.fail("the header does not give the number of jobs");
  if (counts.renewable < 0) scanner.fail("the header does not count the renewable resources");
  return counts;
}

void skipRules(Scanner& scanner) {
  while (scanner.atWords("*") || scanner.atWords("-")) scanner.skipLine();
}

/// Passes a section's title and column headings.
void openSection(Scanner& scanner, std::string_view title) {
  skipRules(scanner);
  if (!scanner.atWords(title)) {
    scanner.fail(fmt::format("expected the section {}{}", title,
                             scanner.atEnd()     ? ", but the file ends; is it cut short?"
                             : scanner.atDigit() ? ", but found more rows than were announced"
                                                 : ""));
  }
  scanner.skipLine();
  if (!scanner.atDigit()) scanner.skipLine();
  skipRules(scanner);
}

/// The sum of the longest durations, which the format calls the horizon.
Time serialLength(const JobList& list) {
  Time length = 0;
  for (const Job& job : list.jobs) {
    length += std::ranges::max(job.modes, {}, &JobMode::duration).duration;
  }
  return length;
}

/// The critical path in the shortest modes, for jobs numbered in the order of their links.
Time criticalLength(const JobList& list) {
  std::vector<Time> starts(list.jobs.size());
  for (std::size_t k = 0; k < starts.size(); ++k) {
    const Job& job = list.jobs[k];
    const Time finish = starts[k] + std::ranges::min(job.modes, {}, &JobMode::duration).duration;
    for (const Arc& arc : job.successors) starts[arc.to - 1] = std::max(starts[arc.to - 1], finish);
  }
  return starts.back();
}

std::string psplibText(const JobList& list) {
  const std::string rule = std::string(72, '*') + '\n';
  const std::size_t jobs = list.jobs.size();
  const std::size_t nonrenewables = list.capacities.size() - list.renewables;
  std::string headings;
  for (std::size_t k = 1; k <= list.renewables; ++k) headings += fmt::format("  R {}", k);
  for (std::size_t k = 1; k <= nonrenewables; ++k) headings += fmt::format("  N {}", k);

  std::string text = fmt::format(
      "{0}file with basedata            : none\n"
      "initial value random generator: 0\n"
      "{0}projects                      :  1\n"
      "jobs (incl. supersource/sink ):  {1}\n"
      "horizon                       :  {2}\n"
      "RESOURCES\n"
      "  - renewable                 :  {3}   R\n"
      "  - nonrenewable              :  {4}   N\n"
      "  - doubly constrained        :  0   D\n"
      "{0}PROJECT INFORMATION:\n"
      "pronr.  #jobs rel.date duedate tardcost  MPM-Time\n"
      "    1 {5:6}      0 {6:8}        0 {6:8}\n"
      "{0}PRECEDENCE RELATIONS:\n"
      "jobnr.    #modes  #successors   successors\n",
      rule, jobs, serialLength(list), list.renewables, nonrenewables, jobs - 2,
      criticalLength(list));
  for (std::size_t k = 0; k < jobs; ++k) {
    const Job& job = list.jobs[k];
    text += fmt::format("{:4} {:8} {:10}        {}\n", k + 1, job.modes.size(),
                        job.successors.size(), columns(successorNumbers(job), ' ', 3));
  }
  text += fmt::format("{}REQUESTS/DURATIONS:\njobnr. mode duration{}\n{}\n", rule, headings,
                      std::string(72, '-'));
  for (std::size_t k = 0; k < jobs; ++k) {
    int number = 0;
    for (const JobMode& mode : list.jobs[k].modes) {
      const std::string job = ++number == 1 ? std::to_string(k + 1) : "";
      text += fmt::format("{:>3} {:6} {:5}   {}\n", job, number, mode.duration,
                          columns(mode.demands, ' ', 4));
    }
  }
  return text + fmt::format("{0}RESOURCEAVAILABILITIES:\n{1}\n{2}\n{0}", rule, headings,
                            columns(list.capacities, ' ', 4));
}

}  // namespace

Project readPsplib(const Input& input) {
  Scanner scanner(input);
  const Counts counts = readCounts(scanner, input);
  const std::size_t resources = counts.renewable + counts.nonrenewable;
  JobList list{.renewables = static_cast<std::size_t>(counts.renewable)};

  openSection(scanner, "PRECEDENCE RELATIONS");
  std::vector<std::int64_t> modeCounts;
  for (std::int64_t job = 1; job <= counts.jobs; ++job) {
    scanner.number("job", job, job);
    modeCounts.push_back(scanner.number("the number of modes", 1, limits::kModesPerTask));
    list.jobs.push_back({.successors = readSuccessors(scanner, 1, counts.jobs)});
    scanner.endRow();
  }

  openSection(scanner, "REQUESTS/DURATIONS");
  for (std::int64_t job = 1; job <= counts.jobs; ++job) {
    scanner.number("job", job, job);
    for (std::int64_t mode = 1; mode <= modeCounts[job - 1]; ++mode) {
      scanner.number("mode", mode, mode);
      list.jobs[job - 1].modes.push_back(readModeRow(scanner, resources));
    }
  }

  openSection(scanner, "RESOURCE AVAILABILITIES");
  if (resources > 0) {
    list.capacities = readCapacityRow(scanner, resources);
    // Without this line, the last capacity could have lost a digit.
    if (scanner.atEnd()) scanner.fail("the closing line of stars is missing; is it cut short?");
  }
  skipRules(scanner);
  scanner.endFile();
  return projectOf(list, kMultiMode, input.path);
}

std::string writeSingleMode(const Project& project, const WarningHandler& warn) {
  return psplibText(jobListOf(project, kSingleMode, warn));
}

std::string writeMultiMode(const Project& project, const WarningHandler& warn) {
  return psplibText(jobListOf(project, kMultiMode, warn));
}

}  // namespace crewline::formats::benchmark
