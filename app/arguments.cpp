#include "arguments.hpp"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "crewline/errors.hpp"
#include "crewline/version.hpp"

namespace crewline::app {
namespace {

/// Declares a command's options under one heading of its help.
class Section {
 public:
  Section(CLI::App& command, const char* heading) : command_(command), heading_(heading) {}

  void value(const char* name, const char* shape, std::optional<std::string>& target,
             const char* help) const {
    const auto keep = [&target](const std::string& text) { target = text; };
    command_.add_option_function<std::string>(name, keep, help)
        ->type_name(shape)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(heading_);
  }

  /// May be repeated, with one value each time.
  void values(const char* name, const char* shape, std::vector<std::string>& target,
              const char* help) const {
    command_.add_option(name, target, help)
        ->type_name(shape)
        ->option_text(shape)
        ->allow_extra_args(false)
        ->group(heading_);
  }

  void flag(const char* name, bool& target, const char* help) const {
    command_.add_flag(name, target, help)->group(heading_);
  }

 private:
  CLI::App& command_;
  const char* heading_;
};

void addReading(CLI::App& command, Arguments& to) {
  const Section project(command, "Changing the project");
  project.value("--objective", "NAME", to.objective, "makespan, resource_cost or lateness");
  project.value(
      "--goals", "A,B,...", to.goals,
      "In order, with the objective: lateness, makespan,\nresource_cost, priority, change");
  project.flag("--strict-dates", to.strictDates, "Make every due date a deadline");
  project.value("--horizon", "T", to.horizon, "Finish by this period or date");
  project.values("--capacity", "NAME=N", to.capacities, "Replace a resource's limit");
  project.values("--cost", "NAME=N", to.costs, "Replace the cost of one unit of a resource");
  project.flag("--ignore-capacities", to.ignoreCapacities, "Drop the file's limits on crews");
  project.values("--add-units", "NAME=N", to.addedUnits, "Raise a resource's limits by so much");
  project.values("--add-shift", "CALENDAR=SHIFT", to.addedShifts,
                 "More working time, as in \"*=Sun 07:00-17:00\",\nwhere * is every calendar");
  project.values("--extend", "TASK=LENGTH", to.extensions, "Lengthen a task, as in A100=2d");
  project.value("--start", "DATE", to.start, "Plan from this date");
  const Section file(command, "Reading the file");
  file.value("--encoding", "NAME", to.encoding, "Its code page, such as WINDOWS-1250");
  file.value("--resources", "FILE", to.resources, "The resource table for a task table");
  file.values(
      "--column", "ROLE=HEADING", to.columns,
      "A table's column, by heading or letter: id,\nname, duration, predecessors, resources, ...");
  file.value("--repeated-rows", "KIND", to.repeatedRows,
             "Rows with one id are modes (default) or a crew");
  file.value("--date-order", "ORDER", to.dateOrder, "dmy or mdy, for dates such as 01/02/2027");
  Section(command, "Options").flag("-q,--quiet", to.quiet, "Show no warnings or progress");
}

void addSearch(CLI::App& command, Arguments& to) {
  const Section search(command, "Searching");
  search.value("--engine", "NAME", to.engine,
               "auto (default), heuristic, branch-price,\nbranch-price-cut or branch-bound");
  search.value("--time-limit", "SECONDS", to.timeLimit,
               "Reading and writing included (default 60)");
  search.value("--threads", "N", to.threads, "Default: all cores");
  search.value("--seed", "N", to.seed, "For random choices (default 0)");
  search.value("--work-limit", "UNITS", to.workLimit,
               "Stop after counted work, about a second a unit;\none thread then repeats exactly");
  search.values("--set", "KEY=VALUE", to.settings, "One of the engine's own options");
}

void addReplanning(CLI::App& command, Arguments& to) {
  const Section replanning(command, "Replanning");
  replanning.value("--start-from", "RESULT", to.startFrom, "Start from an earlier .json result");
  replanning.values("--pin", "TASK", to.pinned, "Keep this task's earlier mode and start");
  replanning.value("--pin-before", "T", to.pinBefore, "Pin all that start before a period or date");
}

void addOutput(CLI::App& command, Arguments& to, const char* formats) {
  const Section output(command, "Output");
  output.values("-o,--output", "FILE", to.outputs, formats);
  output.flag("--json", to.json, "Print JSON in place of the summary");
}

void addProject(CLI::App& command, Arguments& to, const char* name = "PROJECT") {
  command
      .add_option(name, to.project,
                  ".json, .xer, .xml, .xlsx, .xlsm, .ods, .csv, .tsv,\n.sm, .mm, .rcp or .sch, "
                  "each also with .gz")
      ->required()
      ->type_name("");
}

void addSolve(CLI::App& command, Arguments& to) {
  addProject(command, to);
  addOutput(command, to, ".json, .csv, .tsv, .xlsx, .html, .svg, .xml or .xer");
  Section(command, "Output")
      .value("--annotate", "FILE", to.annotated,
             "Your own task table, with the new dates beside it");
  Section(command, "Output")
      .value("--proof", "STEM", to.proof, "STEM.fzn and STEM.drcp, for pumpkin-checker");
  addSearch(command, to);
  Section(command, "Searching")
      .flag("--no-explain", to.noExplain, "Do not seek why it is infeasible");
  addReplanning(command, to);
  addReading(command, to);
}

void addCheck(CLI::App& command, Arguments& to) {
  addProject(command, to);
  Section(command, "Positionals").value("RESULT", "", to.result, "A .json result");
  addReading(command, to);
}

void addConvert(CLI::App& command, Arguments& to) {
  addProject(command, to, "IN");
  command
      .add_option("OUT", to.outputs,
                  ".json, .xer, .xml, .xlsx, .csv, .tsv, .sm, .mm,\n.rcp, .sch, .lp or .mps")
      ->required()
      ->expected(1)
      ->allow_extra_args(false)
      ->type_name("");
  addReading(command, to);
}

void addTradeoff(CLI::App& command, Arguments& to) {
  addProject(command, to);
  const Section curve(command, "The curve");
  curve.value("--from", "T", to.from, "The shortest horizon, as a period or date");
  curve.value("--to", "T", to.to, "The longest horizon, as a period or date");
  curve.value("--downtime-cost", "COST", to.downtimeCost, "Per period; names the cheapest horizon");
  addOutput(command, to, ".json, .csv, .tsv, .xlsx, .html or .svg");
  addSearch(command, to);
  addReplanning(command, to);
  addReading(command, to);
}

void addBottlenecks(CLI::App& command, Arguments& to) {
  addProject(command, to);
  Section(command, "Output").flag("--json", to.json, "Print JSON in place of the summary");
  addSearch(command, to);
  addReading(command, to);
}

void addApp(CLI::App& command, Arguments& to) {
  command.add_option("FILE", to.project, "A plan to open at once")->type_name("");
  Section(command, "Options").flag("--no-browser", to.noBrowser, "Only print the address");
}

void addGenerate(CLI::App& command, Arguments& to) {
  command.add_option("KIND", to.kind, "turnaround, plant, rcpsp or site")
      ->required()
      ->type_name("");
  const Section options(command, "Options");
  options.value("--seed", "N", to.seed, "One seed gives one project (default 0)");
  options.values("--set", "KEY=VALUE", to.settings, "One of the kind's own options");
  options.values("-o,--output", "FILE", to.outputs, "Default: JSON on standard output");
}

void addBench(CLI::App& command, Arguments& to) {
  command.add_option("FILE", to.files, "Projects, or folders of them")->required()->type_name("");
  const Section options(command, "Options");
  options.value("--bounds", "CSV", to.bounds, "Known bounds to compare with: file,lower,upper");
  options.flag("--csv", to.csv, "Print CSV in place of the table");
  addSearch(command, to);
  addReading(command, to);
}

void addTemplate(CLI::App& command, Arguments& to) {
  Section(command, "Options").values("-o,--output", "FILE", to.outputs, "The same as FILE");
  const auto keep = [&to](const std::string& path) { to.outputs.push_back(path); };
  command.add_option_function<std::string>("FILE", keep, "Default: project.xlsx")->type_name("");
}

/// Declaring options takes a good part of a short run, so only the chosen command gets its own.
void addCommands(CLI::App& program, Arguments& to, std::string_view chosen) {
  const auto add = [&](const char* name, const char* help, auto addOptions) {
    CLI::App& command = *program.add_subcommand(name, help);
    if (name == chosen) addOptions(command, to);
  };
  add("app", "Work on a plan in your browser", addApp);
  add("solve", "Find a schedule and a proven bound", addSolve);
  add("check", "Validate a project, or a schedule against it", addCheck);
  add("convert", "Write a project in another format", addConvert);
  add("tradeoff", "Trace resource cost against horizon", addTradeoff);
  add("bottlenecks", "Rank resources by what one more unit gains", addBottlenecks);
  add("generate", "Make a random project", addGenerate);
  add("bench", "Solve many files, each within the limits", addBench);
  add("template", "Write a workbook to fill in", addTemplate);
}

}  // namespace

Arguments parseArguments(const std::vector<std::string>& line) {
  const auto count = static_cast<int>(line.size());
  std::vector<const char*> words(line.size());
  std::ranges::transform(line, words.begin(), [](const auto& word) { return word.c_str(); });
  Arguments arguments;
  CLI::App program(
      "Crewline schedules projects with limited crews, and proves how good the answer is.",
      "crewline");
  program.set_version_flag("--version", std::string("crewline ") + version(), "Print the version");
  program.require_subcommand(0, 1);
  program.allow_windows_style_options(false);  // On Windows too, a path may start with a slash.
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.get_formatter()->label("REQUIRED", "");
  program.group("Commands");
  program.footer(
      "Exit status: 0 a schedule or a passed check; 1 a failed check or an internal\n"
      "error; 2 bad input or usage, or an output that cannot be written; 3 proven\n"
      "infeasible; 4 no schedule within the limit.");
  const std::string first = count > 1 ? words[1] : "";
  addCommands(program, arguments, first);
  const auto isCommand = [&] {
    return !program.get_subcommands().empty() && program.get_subcommands()[0]->get_name() == first;
  };
  try {
    program.parse(count, words.data());
  } catch (const CLI::CallForVersion& version) {
    return {.reply = std::string(version.what()) + '\n'};
  } catch (const CLI::CallForHelp&) {
    return {.reply = program.help()};
  } catch (const CLI::ParseError& error) {
    std::string cause = error.what();
    if (cause.starts_with("The ")) cause[0] = 't';
    if (isCommand()) throw InputError(cause + "; see crewline " + first + " --help");
  }
  if (!isCommand()) {
    program.clear();  // Otherwise the help is that of a command further along the line.
    const std::string found = count > 1 ? ", but found \"" + first + '"' : "";
    throw InputError("expected a command" + found + "\n\n" + program.help());
  }
  arguments.command = first;
  return arguments;
}

}  // namespace crewline::app
