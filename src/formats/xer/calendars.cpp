#include "formats/xer/calendars.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"

namespace crewline::formats::planner::xer {
namespace {

constexpr int kDeepest = 16;
constexpr std::string_view kData = "clndr_data";
constexpr Moment kDayZero = -25'569 * kDay;  // 1899-12-30.

/// One "(0||name(key|value|...)(children))" of a calendar's data.
struct Node {
  std::string_view name;
  std::string_view attributes;
  int depth = 0;

  [[nodiscard]] std::optional<std::string_view> value(std::string_view key) const {
    std::string_view rest = attributes;
    const auto next = [&rest] {
      const std::string_view part = rest.substr(0, rest.find('|'));
      rest.remove_prefix(std::min(rest.size(), part.size() + 1));
      return part;
    };
    while (!rest.empty()) {
      const std::string_view found = next();
      if (const std::string_view text = next(); found == key) return text;
    }
    return std::nullopt;
  }
};

/// In the order of the text. If the brackets do not match, every depth is 0.
std::vector<Node> nodesOf(const Row& row, Notes& notes) {
  const std::string_view data = row[kData];
  std::vector<Node> nodes;
  int depth = 0;
  bool matched = true;
  for (std::size_t at = 0; (at = data.find_first_of("()", at)) != std::string_view::npos; ++at) {
    depth += data[at] == '(' ? 1 : -1;
    matched = matched && depth >= 0;
    const std::size_t open = data.find_first_of("()", at + 1);
    const std::string_view title = data.substr(at + 1, open - at - 1);
    if (open == std::string_view::npos || data[open] != '(' ||
        title.find("||") == std::string_view::npos)
      continue;
    const std::size_t close = data.find_first_of("()", open + 1);
    nodes.push_back(
        {title.substr(title.rfind('|') + 1), data.substr(open + 1, close - open - 1), depth});
  }
  if (matched && depth == 0) return nodes;
  notes.add("calendars whose brackets do not match, read in the order of their text",
            row.text("clndr_name"));
  for (Node& node : nodes) node.depth = 0;
  return nodes;
}

void readShift(const Node& shift, const std::string& calendar, WorkDay& day, Notes& notes) {
  const std::string_view from = shift.value("s").value_or("");
  const std::string_view to = shift.value("f").value_or("");
  if (from.empty() && to.empty()) return;
  const std::optional<Seconds> begin = parseTimeOfDay(from);
  const std::optional<Seconds> end = parseTimeOfDay(to);
  if (!begin || !end) return notes.add("shifts whose times cannot be read, ignored", calendar);
  if (*end > 0 && *end <= *begin)
    notes.add("shifts that do not end after they begin, taken to end at midnight", calendar);
  addShift(day, *begin, *end);
}

/// Older files keep the exceptions inside the week, so a section lasts until the next is named.
void readNodes(const Row& row, WorkCalendar& calendar, Notes& notes) {
  Node section;
  WorkDay* day = nullptr;
  for (const Node& node : nodesOf(row, notes)) {
    const bool listed = node.depth <= section.depth + 2;
    if (node.value("s") || node.value("f")) {
      if (day != nullptr) readShift(node, calendar.name, *day, notes);
    } else if (!node.name.empty() && !parseNumber(node.name)) {
      section = node;
      day = nullptr;
    } else if (listed && section.name == "DaysOfWeek") {
      const bool weekday = node.name.size() == 1 && node.name >= "1" && node.name <= "7";
      day = weekday ? &(calendar.week[node.name.front() - '1'] = {}) : nullptr;
    } else if (listed && section.name == "Exceptions") {
      const std::optional<double> days = parseNumber(node.value("d").value_or(""));
      if (!days) notes.add("calendar exceptions whose day cannot be read, ignored", calendar.name);
      const Moment date = days ? kDayZero + static_cast<Moment>(*days) * kDay : kLastMoment;
      day =
          date >= kFirstMoment && date < kLastMoment ? &(calendar.exceptions[date] = {}) : nullptr;
    }
  }
}

std::string formatNode(std::string_view name, std::string_view attributes,
                       std::string_view children) {
  return fmt::format("(0||{}({})({}))", name, attributes, children);
}

std::string formatShifts(const WorkDay& day) {
  const auto time = [](Seconds seconds) { return formatDate(seconds).substr(11); };
  std::string text;
  for (std::size_t shift = 0; shift < day.size(); ++shift) {
    text += formatNode(std::to_string(shift),
                       fmt::format("s|{}|f|{}", time(day[shift].begin), time(day[shift].end)), "");
  }
  return text;
}

}  // namespace

Calendars::Calendars(Document& document, Plan& plan, Notes& notes) : pool_(plan), notes_(notes) {
  for (const Row& row : document.rows("CALENDAR", {"clndr_id"})) {
    rows_.try_emplace(row["clndr_id"], row);
    if (row["default_flag"] == "Y") rows_.try_emplace("", row);
  }
}

WorkCalendar Calendars::read(const Row& row, int depth) const {
  WorkCalendar calendar;
  const auto base = rows_.find(row["base_clndr_id"]);
  if (depth == kDeepest) {
    row.skip("base_clndr_id", "leads round in a loop, or through over 16 levels");
  } else if (base != rows_.end() && !base->first.empty()) {
    calendar = read(base->second, depth + 1);
  }
  calendar.name = row.text("clndr_name");
  readNodes(row, calendar, notes_);
  return calendar;
}

std::optional<int> Calendars::withHours(std::string_view id) {
  const auto row = rows_.find(id);
  if (id.empty() || row == rows_.end()) return std::nullopt;
  const auto [entry, fresh] = withHours_.try_emplace(std::string(id));
  if (!fresh) return entry->second;
  if (const auto known = known_.find(id); known != known_.end() && assumed_.empty())
    return entry->second = known->second;
  WorkCalendar calendar = read(row->second, 0);
  if (hasWeeklyWork(calendar))
    entry->second = known_[std::string(id)] = pool_.add(std::move(calendar));
  return entry->second;
}

int Calendars::operator[](std::string_view id) {
  if (const auto known = known_.find(id); known != known_.end()) return known->second;
  const auto row = rows_.find(id);
  WorkCalendar calendar;
  if (row != rows_.end()) calendar = read(row->second, 0);
  const bool empty = !hasWeeklyWork(calendar);
  if (empty) {
    if (calendar.name.empty()) calendar.name = id.empty() ? "Standard" : id;
    notes_.add("calendars without working hours, taken as Mon-Fri 08:00-12:00 and 13:00-17:00",
               calendar.name);
    calendar.week = standardCalendar().week;
  }
  const int index = pool_.add(std::move(calendar));
  if (empty && row != rows_.end()) assumed_.emplace_back(row->second, index);
  return known_[std::string(id)] = index;
}

std::string formatCalendar(const WorkCalendar& calendar, bool withWeek) {
  std::string week;
  for (int day = 0; withWeek && day < 7; ++day) {
    week += formatNode(std::to_string(day + 1), "", formatShifts(calendar.week[day]));
  }
  std::string exceptions;
  int count = 0;
  for (const auto& [day, shifts] : calendar.exceptions) {
    exceptions += formatNode(std::to_string(count++), fmt::format("d|{}", (day - kDayZero) / kDay),
                             formatShifts(shifts));
  }
  return formatNode("CalendarData", "",
                    formatNode("DaysOfWeek", "", week) + formatNode("Exceptions", "", exceptions));
}

}  // namespace crewline::formats::planner::xer
