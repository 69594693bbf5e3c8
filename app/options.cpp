#include "options.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "console.hpp"
#include "crewline/dates.hpp"
#include "crewline/errors.hpp"
#include "crewline/names.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

template <typename Number>
std::optional<Number> parsed(const std::string& text) {
  Number value{};
  const char* const end = text.data() + text.size();
  const auto [last, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && last == end ? std::optional(value) : std::nullopt;
}

[[noreturn]] void reject(std::string_view flag, std::string_view expected,
                         const std::string& text) {
  throw InputError(fmt::format(R"({} takes {}, not "{}")", flag, expected, text));
}

template <typename Number>
Number countOf(std::string_view flag, const std::string& text) {
  const std::optional<Number> count = parsed<Number>(text);
  if (!count || text.starts_with('-')) reject(flag, "a whole number from 0", text);
  return *count;
}

std::map<std::string, std::string> pairsOf(std::string_view flag, std::string_view shape,
                                           const std::vector<std::string>& words) {
  std::map<std::string, std::string> pairs;
  for (const std::string& word : words) {
    const std::size_t sign = word.rfind('=');  // A resource's name may hold one too.
    if (sign == std::string::npos || sign == 0) reject(flag, shape, word);
    pairs[word.substr(0, sign)] = word.substr(sign + 1);
  }
  return pairs;
}

std::map<std::string, double> amountsOf(std::string_view flag,
                                        const std::vector<std::string>& words) {
  std::map<std::string, double> amounts;
  for (const auto& [name, text] : pairsOf(flag, "NAME=N", words)) {
    amounts[name] = numberOf(flag, text);
  }
  return amounts;
}

Time horizonOf(std::string_view flag, const std::string& text, const Project& project) {
  const Time horizon = timeOf(flag, text, project, finishBy);
  if (horizon >= 0 || !project.timeline) return horizon;
  throw InputError(fmt::format("{}: {} is before the project's start, {}", flag, text,
                               dateOf(*project.timeline, 0)));
}

}  // namespace

double numberOf(std::string_view flag, const std::string& text) {
  const std::optional<double> number = parsed<double>(text);
  if (!number || !std::isfinite(*number) || *number < 0) reject(flag, "a number from 0", text);
  return *number;
}

Time timeOf(std::string_view flag, const std::string& text, const Project& project,
            Time (*ofDate)(const Timeline&, std::string_view)) {
  if (parsed<Time>(text)) return countOf<Time>(flag, text);
  if (!project.timeline) reject(flag, "a whole number of periods in a project without dates", text);
  try {
    return ofDate(*project.timeline, text);
  } catch (const InputError&) {
    reject(flag, "a whole number of periods or a date such as 2027-03-01 or 2027-03-01T07:30",
           text);
  }
}

std::uint64_t seedOf(const Arguments& arguments) {
  return countOf<std::uint64_t>("--seed", arguments.seed.value_or("0"));
}

std::map<std::string, std::string> settingsOf(const Arguments& arguments) {
  return pairsOf("--set", "KEY=VALUE", arguments.settings);
}

WarningHandler warningsOf(const Arguments& arguments) {
  if (arguments.quiet) return [](const std::string&) {};
  return [](const std::string& message) { tell("warning: " + message); };
}

ReadOptions readOptionsOf(const Arguments& arguments) {
  ReadOptions options{.capacities = amountsOf("--capacity", arguments.capacities),
                      .costs = amountsOf("--cost", arguments.costs),
                      .ignoreCapacities = arguments.ignoreCapacities,
                      .encoding = arguments.encoding,
                      .resources = arguments.resources,
                      .dateOrder = arguments.dateOrder,
                      .start = arguments.start,
                      .horizon = arguments.horizon,
                      .onWarning = warningsOf(arguments),
                      .strictDates = arguments.strictDates,
                      .addedUnits = amountsOf("--add-units", arguments.addedUnits),
                      .extensions = pairsOf("--extend", "TASK=LENGTH", arguments.extensions)};
  for (const std::string& word : arguments.addedShifts)
    options.addedShifts.emplace_back(*pairsOf("--add-shift", "CALENDAR=SHIFT", {word}).begin());
  for (const std::string& word : arguments.columns) {
    const std::size_t sign = word.find('=');
    if (sign == std::string::npos || sign == 0) reject("--column", "ROLE=HEADING", word);
    options.columns.emplace_back(word.substr(0, sign), word.substr(sign + 1));
  }
  if (const std::string rows = arguments.repeatedRows.value_or("modes"); rows != "modes") {
    if (rows != "crew") reject("--repeated-rows", "modes or crew", rows);
    options.repeatedRows = RepeatedRows::Crew;
  }
  if (arguments.goals) options.goals = goalsNamed(*arguments.goals);
  if (arguments.objective) options.objective = objectiveNamed(*arguments.objective);
  if (arguments.command == "tradeoff") {
    if (arguments.horizon && arguments.to) throw InputError("give --to or --horizon, not both");
    if (!options.goals.empty())
      throw InputError("a trade-off curve has its own goals, so it takes no --goals");
  }
  // These ask their own question, so the file needs no horizon.
  if (arguments.command == "tradeoff" || arguments.command == "bottlenecks")
    options.objective = Objective::Makespan;
  return options;
}

Project namedProject(const std::string& path, const ReadOptions& options) {
  Project project = read(path, options);
  if (project.name.empty()) project.name = pathOf(path).filename().string();
  return project;
}

Options searchOptionsOf(const Arguments& arguments) {
  Options options{.seed = seedOf(arguments),
                  .settings = settingsOf(arguments),
                  .explainConflict = !arguments.noExplain,
                  .proof = arguments.proof};
  if (arguments.engine) options.engine = *arguments.engine;
  if (arguments.timeLimit) options.timeLimit = numberOf("--time-limit", *arguments.timeLimit);
  if (arguments.workLimit) options.workLimit = numberOf("--work-limit", *arguments.workLimit);
  if (arguments.threads) options.threads = countOf<int>("--threads", *arguments.threads);
  return options;
}

TradeoffOptions curveOptionsOf(const Arguments& arguments, const Project& project, Options search) {
  TradeoffOptions options{.solve = std::move(search)};
  if (arguments.from) options.from = horizonOf("--from", *arguments.from, project);
  if (arguments.horizon) options.to = project.horizon;
  if (arguments.to) options.to = horizonOf("--to", *arguments.to, project);
  if (arguments.downtimeCost)
    options.downtimeCost = numberOf("--downtime-cost", *arguments.downtimeCost);
  return options;
}

}  // namespace crewline::app
