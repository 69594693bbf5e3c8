#include "api/unused_input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/wording.hpp"

namespace crewline::api {
namespace {

void warnOfUnusedOptions(const formats::Format& format, const formats::Input& input,
                         const Project& project) {
  const ReadOptions& options = input.options;
  std::vector<std::string_view> given;
  if (options.resources) given.emplace_back("the resource table");
  if (options.dateOrder) given.emplace_back("the date order");
  if (!options.columns.empty()) given.emplace_back("the columns");
  if (options.start && !project.timeline) given.emplace_back("the start date");
  if (given.empty()) return;
  const std::vector<formats::Format> tables = formats::tableFormats();
  if (std::ranges::count(tables, format.extension, &formats::Format::extension) > 0) return;
  input.warn(
      fmt::format("options that this format does not take, ignored: {}", fmt::join(given, ", ")));
}

void warnOfCutShifts(const formats::Input& input, const Calendar& calendar) {
  if (!calendar.period) return;
  for (const Span shift : calendar.shifts) {
    if (shift.begin >= 0 && shift.end <= *calendar.period) continue;
    input.warn(fmt::format(
        "{}: the part of the shift [{}, {}] outside its period, 0 to {}, is ignored; give a shift "
        "that wraps round as two",
        wording::nameOf(calendar), shift.begin, shift.end, *calendar.period));
    return;
  }
}

}  // namespace

void warnOfUnusedInput(const formats::Format& format, const formats::Input& input,
                       const Project& project) {
  warnOfUnusedOptions(format, input, project);
  for (const Calendar& calendar : project.calendars) warnOfCutShifts(input, calendar);
}

}  // namespace crewline::api
