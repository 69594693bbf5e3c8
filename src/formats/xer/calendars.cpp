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
  std::vector<Node> children;

  [[nodiscard]] std::string_view value(std::string_view key) const {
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
    return {};
  }
};

class TreeParser {
 public:
  explicit TreeParser(const Row& row) : row_(row), rest_(row[kData]) {}

  std::vector<Node> nodes(int depth = 0) {
    if (depth > kDeepest) row_.fail(kData, "is nested over 16 levels deep");
    std::vector<Node> found;
    while (skip('(')) {
      Node& node = found.emplace_back();
      const std::string_view title = upTo('(');
      node.name = title.substr(title.rfind('|') + 1);
      node.attributes = upTo(')');
      require('(');
      node.children = nodes(depth + 1);
      require(')');
      require(')');
    }
    if (depth == 0 && !rest_.empty()) damaged();
    return found;
  }

 private:
  bool skip(char bracket) {
    rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \r\n\x7f")));
    if (!rest_.starts_with(bracket)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void require(char bracket) {
    if (!skip(bracket)) damaged();
  }

  std::string_view upTo(char bracket) {
    const std::size_t end = rest_.find(bracket);
    if (end == std::string_view::npos) damaged();
    return std::exchange(rest_, rest_.substr(end + 1)).substr(0, end);
  }

  [[noreturn]] void damaged() const { row_.fail(kData, "has brackets that do not match"); }

  const Row& row_;
  std::string_view rest_;
};

WorkDay shiftsOf(const Node& day, const Row& row, Notes& notes) {
  WorkDay shifts;
  for (const Node& shift : day.children) {
    if (shift.value("s").empty() && shift.value("f").empty()) continue;
    const std::optional<Seconds> begin = parseTimeOfDay(shift.value("s"));
    const std::optional<Seconds> end = parseTimeOfDay(shift.value("f"));
    if (!begin || !end) row.fail(kData, "has a shift whose times cannot be read");
    if (*end > 0 && *end <= *begin) {
      notes.add("shifts that do not end after they begin, taken to end at midnight",
                row.text("clndr_name"));
    }
    addShift(shifts, *begin, *end);
  }
  return shifts;
}

/// Older files keep the exceptions inside the week, so both are looked for at any depth.
void readNodes(const std::vector<Node>& nodes, std::string_view parent, const Row& row,
               WorkCalendar& calendar, Notes& notes) {
  for (const Node& node : nodes) {
    if (parent == "DaysOfWeek" && node.name.size() == 1 && node.name >= "1" && node.name <= "7") {
      calendar.week[node.name.front() - '1'] = shiftsOf(node, row, notes);
    } else if (parent == "Exceptions") {
      const std::optional<double> days = parseNumber(node.value("d"));
      if (!days) row.fail(kData, "has an exception whose day cannot be read");
      const Moment day = kDayZero + static_cast<Moment>(*days) * kDay;
      if (day >= kFirstMoment && day < kLastMoment)
        calendar.exceptions[day] = shiftsOf(node, row, notes);
    } else {
      readNodes(node.children, node.name, row, calendar, notes);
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
  if (depth > kDeepest)
    row.fail("base_clndr_id", "leads round in a loop, or through over 16 levels");
  WorkCalendar calendar;
  const auto base = rows_.find(row["base_clndr_id"]);
  if (base != rows_.end() && !base->first.empty()) calendar = read(base->second, depth + 1);
  calendar.name = row.text("clndr_name");
  readNodes(TreeParser(row).nodes(), "", row, calendar, notes_);
  return calendar;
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

std::string formatCalendar(const WorkCalendar& calendar) {
  std::string week;
  for (int day = 0; day < 7; ++day) {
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
