#include "lp/mip_text.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <iterator>

namespace crewline::engine {
namespace {

/// Readers limit the length of a line, and want a variable in every sum.
void appendLpSum(const MipText& model, const std::vector<MipText::Entry>& entries,
                 std::string& text) {
  constexpr int kTermsPerLine = 6;
  if (entries.empty()) text += " 0 " + model.variables.front().name;
  int written = 0;
  for (const MipText::Entry entry : entries) {
    if (written > 0 && written % kTermsPerLine == 0) text += "\n ";
    ++written;
    fmt::format_to(std::back_inserter(text), " {} {} {}", entry.value < 0 ? '-' : '+',
                   std::abs(entry.value), model.variables[entry.variable].name);
  }
}

}  // namespace

std::string MipText::lp() const {
  constexpr std::array kSigns{"<=", "=", ">="};
  std::string text;
  const auto out = std::back_inserter(text);
  for (const std::string& comment : comments) fmt::format_to(out, "\\ {}\n", comment);
  std::vector<Entry> objective;
  for (int index = 0; index < std::ssize(variables); ++index) {
    if (variables[index].cost != 0) objective.push_back({index, variables[index].cost});
  }
  text += "Minimize\n objective:";
  appendLpSum(*this, objective, text);
  text += "\nSubject To\n";
  for (const Row& row : rows) {
    fmt::format_to(out, " {}:", row.name);
    appendLpSum(*this, row.entries, text);
    fmt::format_to(out, " {} {}\n", kSigns[static_cast<int>(row.sense)], row.side);
  }
  text += "Bounds\n";
  for (const Variable& variable : variables) {
    fmt::format_to(out, " 0 <= {} <= {}\n", variable.name, variable.most);
  }
  text += "Generals\n";
  for (const Variable& variable : variables) fmt::format_to(out, " {}\n", variable.name);
  text += "End\n";
  return text;
}

std::string MipText::mps() const {
  constexpr std::array kSenses{'L', 'E', 'G'};
  std::string text;
  const auto out = std::back_inserter(text);
  for (const std::string& comment : comments) fmt::format_to(out, "* {}\n", comment);
  // COIN-OR's reader takes the file for fixed-format MPS unless this line ends in FREE.
  text += "NAME crewline FREE\nROWS\n N objective\n";
  std::vector<std::vector<std::pair<const Row*, std::int64_t>>> columns(variables.size());
  for (const Row& row : rows) {
    fmt::format_to(out, " {} {}\n", kSenses[static_cast<int>(row.sense)], row.name);
    for (const Entry entry : row.entries) columns[entry.variable].emplace_back(&row, entry.value);
  }
  text += "COLUMNS\n MARKER 'MARKER' 'INTORG'\n";
  for (int index = 0; index < std::ssize(variables); ++index) {
    const Variable& variable = variables[index];
    if (variable.cost != 0 || columns[index].empty()) {
      fmt::format_to(out, " {} objective {}\n", variable.name, variable.cost);
    }
    for (const auto& [row, value] : columns[index]) {
      fmt::format_to(out, " {} {} {}\n", variable.name, row->name, value);
    }
  }
  text += " MARKER 'MARKER' 'INTEND'\nRHS\n";
  for (const Row& row : rows) {
    if (row.side != 0) fmt::format_to(out, " RHS {} {}\n", row.name, row.side);
  }
  text += "BOUNDS\n";
  for (const Variable& variable : variables) {
    fmt::format_to(out, " UP BOUND {} {}\n", variable.name, variable.most);
  }
  text += "ENDATA\n";
  return text;
}

}  // namespace crewline::engine
