#include "known_bounds.hpp"

#include <fmt/format.h>

#include <charconv>
#include <filesystem>
#include <fstream>

#include "crewline/errors.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

/// Takes the last cell off a line, since only the first may hold a comma.
std::string takeLastCell(std::string& line, std::size_t comma) {
  constexpr std::string_view kPadding = " \t\r\"";
  std::string cell = line.substr(comma + 1);
  line.erase(comma == std::string::npos ? 0 : comma);
  cell.erase(cell.find_last_not_of(kPadding) + 1);
  return cell.erase(0, cell.find_first_not_of(kPadding));
}

/// Returns whether the cell was understood.
bool readBound(const std::string& cell, Known& known, std::optional<Amount>& bound) {
  known.infeasible = known.infeasible || cell == "infeasible";
  if (cell.empty() || cell == "infeasible") return true;
  const char* const end = cell.data() + cell.size();
  const auto [last, error] = std::from_chars(cell.data(), end, bound.emplace());
  return error == std::errc() && last == end;
}

}  // namespace

bool Known::contradicts(const Result& result) const {
  if (result.objective && (infeasible || (lower && *result.objective < *lower))) return true;
  return upper && (result.status == Status::Infeasible || result.bound > upper);
}

KnownBounds::KnownBounds(const std::string& path) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::ifstream file(pathOf(path), std::ios::binary);
  std::string line;
  for (int number = 1; std::getline(file, line); ++number) {
    if (line.starts_with(kByteOrderMark)) line.erase(0, kByteOrderMark.size());
    if (line.find_first_not_of(" \t\r,;") == std::string::npos) continue;
    const std::string upper = takeLastCell(line, line.find_last_of(",;"));
    const std::string lower = takeLastCell(line, line.find_last_of(",;"));
    const std::string name = takeLastCell(line, std::string::npos);
    if (rows_.empty() && lower == "lower" && upper == "upper") continue;
    if (rows_.contains(name)) {
      throw InputError(fmt::format("{}: line {}: {} is listed twice", path, number, name));
    }
    Known& known = rows_[name];
    if (name.empty() || !readBound(lower, known, known.lower) ||
        !readBound(upper, known, known.upper)) {
      throw InputError(fmt::format(
          R"({}: line {}: expected file,lower,upper, with whole numbers or "infeasible")", path,
          number));
    }
  }
  if (!file.eof()) throw InputError(path + ": cannot read the table of bounds");
}

std::optional<Known> KnownBounds::find(const std::string& path) const {
  std::string ending = std::filesystem::absolute(pathOf(path)).lexically_normal().generic_string();
  while (true) {
    if (const auto row = rows_.find(ending); row != rows_.end()) return row->second;
    const std::size_t slash = ending.find('/');
    if (slash == std::string::npos) return std::nullopt;
    ending.erase(0, slash + 1);
  }
}

}  // namespace crewline::app
