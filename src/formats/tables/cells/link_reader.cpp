#include "formats/tables/cells/link_reader.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "formats/plan/resolve.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

class LinkReader {
 public:
  LinkReader(const Book& book, const TaskList& list, const NumberReader& numbers,
             planner::Notes& notes)
      : book_(book), list_(list), numbers_(numbers), notes_(notes) {
    style_.commasMayBeDecimal = numbers.sawDecimalComma();
    for (const Entry& entry : book.entries({Field::Predecessors, Field::Successors})) {
      style_.commasMayBeDecimal |= entry.text().find(';') != std::string::npos;
    }
  }

  std::vector<TypedLink> run() && {
    for (const Record& record : book_.records(Subject::Links)) addRow(record);
    // Exports repeat the table of links beside the tasks, without types and lags, and a link among
    // the successors as well as the predecessors.
    for (const Field field : {Field::Predecessors, Field::Successors}) {
      std::set<std::pair<int, int>> linked;
      for (const TypedLink& link : links_) linked.emplace(link.from, link.to);
      for (int task = 0; task < std::ssize(list_.tasks); ++task) addLists(task, field, linked);
    }
    addArrows();
    return std::move(links_);
  }

 private:
  void addArrows() {
    std::map<std::string, std::array<std::vector<int>, 2>>
        events;  // The tasks that leave and enter.
    for (int task = 0; task < std::ssize(list_.tasks); ++task) {
      const Record& record = list_.tasks[task].modes.front();
      const auto arrow = record.section->arrows.find(record.row->number);
      if (arrow == record.section->arrows.end()) continue;
      for (const int end : {0, 1}) events[arrow->second.at(end)].at(end).push_back(task);
    }
    for (const auto& [event, tasks] : events) {
      if (links_.size() + tasks[0].size() * tasks[1].size() > planner::kMostLinks) {
        list_.tasks[tasks[0].front()][Field::Duration].fail("too many links: the limit is " +
                                                            std::to_string(planner::kMostLinks));
      }
      for (const int to : tasks[0]) {
        for (const int from : tasks[1]) links_.push_back({from, to});
      }
    }
  }

  static LinkType typeIn(const Entry& entry, std::string_view text) {
    const std::optional<LinkType> named = linkTypeNamed(text);
    if (!named) entry.fail(inQuotes(text) + " is not FS, SS, FF or SF");
    return *named;
  }

  void addRow(const Record& record) {
    if (!record[Field::Predecessors].given() &&
        !list_.names.knows(record[Field::Predecessors].text()) && record.section->inferred)
      return;
    TypedLink link{taskIn(record[Field::Predecessors]), taskIn(record[Field::Successors])};
    if (const Entry type = record[Field::Type]; type.given()) link.type = typeIn(type, type.text());
    const Entry lag = record[Field::Lag];
    const Entry maxLag = record[Field::MaxLag];
    if (lag.given()) link.lag = numbers_.length(lag);
    if (maxLag.given()) link.maxLag = numbers_.length(maxLag);
    link.source = lag.given() ? lag : maxLag;
    link.calendar = record[Field::Calendar];
    links_.push_back(link);
  }

  [[nodiscard]] int taskIn(const Entry& entry) const {
    if (entry.cell == nullptr) entry.fail("the task is missing");
    const std::optional<int> task = list_.names.find(entry, entry.text());
    if (!task) failAsUnknownTask(entry, entry.text(), list_.names.suggestionFor(entry.text()));
    return *task;
  }

  void addLists(int task, Field field, const std::set<std::pair<int, int>>& linked) {
    std::set<std::array<std::string_view, 3>>
        seen;  // The rows of a task's modes may repeat its list.
    for (const Record& record : list_.tasks[task].modes) {
      const std::vector<Entry> entries = record.all(field);
      const bool detailed = field == Field::Predecessors || record.all(Field::Predecessors).empty();
      if (const Column* id = record[Field::Id].column) style_.idHeading = id->key;
      for (std::size_t at = 0; at < entries.size(); ++at) {
        const Entry& entry = entries[at];
        const auto beside = [&](Field other) {
          const std::vector<Entry> all = detailed ? record.all(other) : std::vector<Entry>{};
          return at < all.size() ? all[at] : Entry{};
        };
        const Entry type = beside(Field::Type);
        const Entry lag = beside(Field::Lag);
        if (entry.cell == nullptr || !seen.insert({entry.text(), type.text(), lag.text()}).second)
          continue;
        std::vector<TypedLink> links =
            linksIn(entry, list_.namesOn(*entry.sheet), numbers_, style_);
        addDetails(type, lag, links);
        for (TypedLink link : links) {
          if (link.from == task) entry.fail("the task is linked to itself");
          noteCountedRows(link);
          link.to = task;
          if (field == Field::Successors) std::swap(link.from, link.to);
          link.source = entry;
          if (!isRepeat(link, linked)) links_.push_back(link);
        }
        if (links_.size() > planner::kMostLinks)
          entry.fail("too many links: the limit is " + std::to_string(planner::kMostLinks));
      }
    }
  }

  /// Columns of their own give one type and lag for all of a list, or one for each link.
  void addDetails(const Entry& type, const Entry& lag, std::vector<TypedLink>& links) const {
    for (const Entry* entry : {&type, &lag}) {
      if (!entry->given() || links.empty()) continue;
      const std::vector<std::string_view> pieces =
          splitList(entry->text(), links.size() > 1 ? ";,|" : ";");
      if (pieces.size() != 1 && pieces.size() != links.size())
        entry->fail(counted(pieces.size(), "value") + " for " + counted(links.size(), "link"));
      for (std::size_t at = 0; at < links.size(); ++at) {
        const Cell piece = textCell(std::string(pieces[at % pieces.size()]));
        const Entry part{entry->sheet, entry->row, entry->column,
                         pieces.size() == 1 ? entry->cell : &piece};
        if (entry == &type) links[at].type = typeIn(part, part.text());
        if (entry == &lag && part.text() != "0") links[at].lag = numbers_.length(part);
      }
    }
  }

  void noteCountedRows(const TypedLink& link) {
    const TaskRows& task = list_.tasks[link.from];
    const Record& row = task.modes.front();
    if (countedRows_ || !link.byNumber || isWholeNumber(task.name) || row[Field::Id].given() ||
        row[Field::Outline].given())
      return;
    countedRows_ = true;
    notes_.add("tables without an ID column, whose links were taken to count its rows from 1",
               std::to_string(link.from + 1) + " is " + inQuotes(task.name));
  }

  /// A link that has a type or lag of its own is kept even so: twice does no harm.
  static bool isRepeat(const TypedLink& link, const std::set<std::pair<int, int>>& linked) {
    const bool bare = link.type == LinkType::FinishStart && !link.lag.hasUnit &&
                      link.lag.plain == 0 && link.lag.percent == 0;
    return bare && linked.contains({link.from, link.to});
  }

  const Book& book_;
  const TaskList& list_;
  const NumberReader& numbers_;
  planner::Notes& notes_;
  LinkStyle style_;
  bool countedRows_ = false;
  std::vector<TypedLink> links_;
};

}  // namespace

std::string_view lettersOf(LinkType type) {
  constexpr std::array<std::string_view, 4> kLetters{"FS", "SS", "FF", "SF"};
  return kLetters.at(static_cast<std::size_t>(type));
}

std::vector<TypedLink> readLinks(const Book& book, const TaskList& list,
                                 const NumberReader& numbers, planner::Notes& notes) {
  return LinkReader(book, list, numbers, notes).run();
}

}  // namespace crewline::formats::tables
