#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>

#include "commands.hpp"
#include "console.hpp"
#include "crewline/crewline.hpp"
#include "known_bounds.hpp"
#include "options.hpp"
#include "progress.hpp"
#include "signals.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

struct BenchRow {
  std::string file;
  std::optional<Result> result;  ///< Absent after an error.
  Exit error = Exit::Success;
  std::optional<Known> known;
  double seconds = 0;

  [[nodiscard]] bool contradicted() const { return result && known && known->contradicts(*result); }
};

std::vector<std::string> filesIn(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code notAFolder;
    const std::size_t first = files.size();
    for (const auto& entry : std::filesystem::directory_iterator(pathOf(path), notAFolder)) {
      if (entry.is_regular_file()) files.push_back(entry.path().string());
    }
    if (files.size() == first) files.push_back(path);
    std::sort(files.begin() + static_cast<std::ptrdiff_t>(first), files.end());
  }
  return files;
}

BenchRow benchFile(const std::string& file, const ReadOptions& reading, Options options,
                   bool quiet) {
  const Timer timer;
  BenchRow row{.file = file};
  try {
    const Project project = read(file, reading);
    ProgressLine progress(project, quiet);
    options.onProgress = std::ref(progress);
    options.timeLimit = std::max(0.0, options.timeLimit - timer.seconds());
    row.result = solve(project, options);
  } catch (const Error& error) {
    const std::string_view message = error.what();
    tell(fmt::format("error: {}{}", message.starts_with(file) ? "" : file + ": ", message));
    row.error = dynamic_cast<const InputError*>(&error) != nullptr ? Exit::BadInput : Exit::Failure;
  }
  row.seconds = timer.seconds();
  return row;
}

std::vector<std::string> cellsOf(const BenchRow& row) {
  const Known known = row.known.value_or(Known{});
  const auto number = [](std::optional<Amount> value) {
    return value ? std::to_string(*value) : "";
  };
  const auto bound = [&](std::optional<Amount> value) {
    return known.infeasible ? "infeasible" : number(value);
  };
  return {row.file,
          row.result ? nameOf(row.result->status) : "error",
          row.result ? number(row.result->objective) : "",
          row.result ? number(row.result->bound) : "",
          fmt::format("{:.3f}", row.seconds),
          bound(known.lower),
          bound(known.upper),
          row.contradicted() ? "contradiction" : ""};
}

std::string csvLine(std::vector<std::string> cells) {
  std::string& file = cells[0];
  if (file.find_first_of("=+-@") == 0) file.insert(0, "./");  // Not a spreadsheet's formula.
  if (file.find_first_of(",\"\r\n") != std::string::npos) {
    for (std::size_t at = 0; (at = file.find('"', at)) != std::string::npos; at += 2) {
      file.insert(at, 1, '"');
    }
    file = '"' + file + '"';
  }
  return fmt::format("{}\n", fmt::join(cells, ","));
}

/// Rows appear as they are solved, so the widths cannot come from their cells.
std::string tableLine(const std::vector<std::string>& cells, std::size_t fileWidth) {
  std::string line =
      fmt::format("{:{}}  {:10}  {:>9}  {:>9}  {:>8}  {:>10}  {:>10}  {}", printable(cells[0]),
                  fileWidth, cells[1], cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]);
  return line.erase(line.find_last_not_of(' ') + 1) + '\n';
}

struct BenchTotals {
  std::map<std::string, std::size_t> statuses;
  std::size_t files = 0;
  std::size_t unlisted = 0;
  std::size_t contradictions = 0;
  std::size_t compared = 0;
  std::size_t matched = 0;
  double distance = 0;
  double seconds = 0;
  Exit exit = Exit::Success;

  void add(const BenchRow& row) {
    ++files;
    unlisted += row.known ? 0 : 1;
    ++statuses[row.result ? nameOf(row.result->status) : "error"];
    seconds += row.seconds;
    contradictions += row.contradicted() ? 1 : 0;
    if (row.contradicted()) exit = Exit::Failure;
    if (exit != Exit::Failure && row.error != Exit::Success) exit = row.error;
    if (!row.result || !row.result->objective || !row.known || !row.known->upper) return;
    const Amount excess = *row.result->objective - *row.known->upper;
    ++compared;
    matched += excess <= 0 ? 1 : 0;
    distance += static_cast<double>(excess) / std::max<double>(1, *row.known->upper);
  }

  [[nodiscard]] std::string text() const {
    std::vector<std::string> parts;
    parts.reserve(statuses.size());
    for (const auto& [name, count] : statuses) parts.push_back(fmt::format("{} {}", count, name));
    std::string lines = fmt::format("\n{} in {:.2f} s: {}\n", counted(files, "file"), seconds,
                                    fmt::join(parts, ", "));
    if (compared > 0) {
      lines += fmt::format("Best known schedule reached on {} of {}; mean distance {:.2f}%\n",
                           matched, compared, 100 * distance / static_cast<double>(compared));
    }
    if (contradictions > 0) {
      lines += fmt::format("The known bounds contradict {}\n", counted(contradictions, "result"));
    }
    return lines;
  }
};

}  // namespace

Exit benchCommand(const Arguments& arguments) {
  const ReadOptions reading = readOptionsOf(arguments);
  Options options = searchOptionsOf(arguments);
  options.explainConflict = false;
  const KnownBounds bounds = arguments.bounds ? KnownBounds(*arguments.bounds) : KnownBounds();
  const std::vector<std::string> files = filesIn(arguments.files);
  const std::size_t width = std::ranges::max(files, {}, &std::string::size).size();
  const auto show = [&](const std::vector<std::string>& cells) {
    print(arguments.csv ? csvLine(cells) : tableLine(cells, width));
  };

  catchStopSignals();
  show({"file", "status", "objective", "bound", "seconds", "lower", "upper", "note"});
  BenchTotals totals;
  for (const std::string& file : files) {
    BenchRow row = benchFile(file, reading, options, arguments.quiet);
    row.known = bounds.find(file);
    show(cellsOf(row));
    totals.add(row);
    if (stopRequested()) break;
  }
  if (!arguments.csv) print(totals.text());
  const WarningHandler warn = warningsOf(arguments);
  if (stopRequested()) {
    warn(fmt::format("stopped during file {} of {}", totals.files, files.size()));
  }
  if (arguments.bounds && totals.unlisted > 0) {
    warn(fmt::format("{}: no row for {}", *arguments.bounds, counted(totals.unlisted, "file")));
  }
  return totals.exit;
}

}  // namespace crewline::app
