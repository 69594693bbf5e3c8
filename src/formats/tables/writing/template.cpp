#include <initializer_list>

#include "formats/format.hpp"
#include "formats/tables/writing/xlsx_writer.hpp"

namespace crewline::formats {
namespace {

using TextRows = std::initializer_list<std::initializer_list<const char*>>;

/// All cells are text, so that no spreadsheet turns a typed "2,3" into a number.
tables::Table textTable(const char* name, std::vector<std::string> headings, TextRows rows) {
  tables::Table table{name, std::move(headings)};
  for (const auto& texts : rows) {
    std::vector<tables::Cell>& cells = table.rows.emplace_back();
    for (const char* text : texts) cells.push_back(tables::textCell(text));
  }
  return table;
}

tables::Table templateTasks() {
  return textTable(
      "Tasks",
      {"ID", "Name", "Mode", "Duration", "Predecessors", "Resources", "Outline Level", "Release",
       "Deadline", "Due", "Priority"},
      {{"1", "Prepare", "", "", "", "", "1"},
       {"2", "Isolate and drain the pump", "", "4h", "", "Fitter[2]", "2"},
       {"3", "Erect the scaffold", "", "1d", "", "Rigger[2]", "2"},
       {"4", "Overhaul", "", "", "", "", "1"},
       {"5", "Lift out the rotor", "", "3h", "2; 3", "Rigger[2]; Crane", "2"},
       {"6", "Weld the casing", "1", "3d", "5", "Welder", "2"},
       {"6", "Weld the casing", "2", "2d", "", "Welder[2]", "2"},
       {"7", "Replace the bearings", "", "1.5d", "5", "Fitter[2]", "2", "2027-03-03"},
       {"8", "Renew the pipe supports", "", "1d", "3SS+4h", "Welder; Fitter", "2"},
       {"9", "Refit the rotor", "", "4h", "6FS+12eh; 7", "Rigger[2]; Fitter; Crane", "2"},
       {"10", "Hand back", "", "0", "4", "", "1", "", "2027-03-12"}});
}

tables::Table templateHelp() {
  return textTable(
      "Help", {"Topic", "How to fill it in"},
      {{"Use", "Replace the example, then run: crewline solve THIS.xlsx -o schedule.xlsx"},
       {"Duration", "Working time: 90m, 4h, 1.5d, 2w. Round the clock: 12eh, 2ed. A milestone: 0."},
       {"Predecessors", "IDs between semicolons, each with an optional FS, SS, FF or SF and lag."},
       {"Resources", "Names between semicolons. Welder is one, Welder[2] two, Welder[50%] a half."},
       {"Mode", "Repeat the ID with another mode, duration and crew. Crewline picks one row."},
       {"Outline Level", "A row above rows of a higher level is their heading. Optional."},
       {"Release", "The task starts on or after this date. Optional."},
       {"Deadline", "The task ends on or before this date. Optional."},
       {"Due", "The task should end by this date, and misses it by as little as it can. Optional."},
       {"Priority",
        "Low, Normal, High, Top, or a number. At an equal finish the higher goes first."},
       {"Progress", "Add a column % Complete, and a row Status date on the Project sheet."},
       {"Capacity", "How many can work at once. Empty: no limit."},
       {"Cost", "The price of one more at the peak, for the objective resource_cost."},
       {"Calendars", "Days are weekdays or dates. Tasks and resources can have a Calendar column."},
       {"Project sheet", "The objective resource_cost needs a row Horizon with the last date."}});
}

}  // namespace

std::string templateWorkbook() {
  return tables::writeWorkbook({templateTasks(),
                                textTable("Resources", {"Resource", "Capacity", "Cost"},
                                          {{"Fitter", "3", "50"},
                                           {"Rigger", "2", "45"},
                                           {"Welder", "2", "70"},
                                           {"Crane", "1", "200"}}),
                                textTable("Calendars", {"Calendar", "Days", "Hours"},
                                          {{"Standard", "Mon-Fri", "08:00-12:00; 13:00-17:00"},
                                           {"Standard", "2027-03-26", "off"}}),
                                textTable("Project", {},
                                          {{"Project name", "Pump overhaul"},
                                           {"Start date", "2027-03-01"},
                                           {"Objective", "makespan"}}),
                                templateHelp()});
}

}  // namespace crewline::formats
