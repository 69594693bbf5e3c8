#pragma once

#include "formats/tables/layout/headings.hpp"

namespace crewline::formats::tables {

/// What a heading leans towards, in any of several languages, without naming a field outright.
enum class Hint {
  Id,
  Duration,
  Likeliest,
  Predecessors,
  Successors,
  Start,
  Finish,
  Aside,
  Crew,
  Amount,
  Unit,
  Lag,
  Other
};

/// `Other` is a figure that plays no part in a schedule, such as a cost. `Aside` is a date that is
/// not the present plan's.
bool hints(const Column& column, Hint hint);

/// As `--column` names it.
std::string_view roleOf(Field field);
std::vector<std::string> allRoles();

/// Gives the columns the roles that the user named. Those that name no column of this table are
/// left in `unmet`.
void applyChoices(Header& header, std::vector<std::pair<std::string, std::string>>& unmet);

/// `id "Kode", duration "Durasi", predecessors column C`.
std::string accountOf(const Header& header);
/// `A "Kode", B "Durasi"`.
std::string headingsOf(const Header& header);

}  // namespace crewline::formats::tables
