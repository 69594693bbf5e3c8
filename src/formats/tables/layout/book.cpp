#include "formats/tables/layout/book.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/format.h>
#include <span>
#include "crewline/errors.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/roles.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {
namespace {

/// A quick way to tell most rows of a table from the header of the next.
bool holdsNumber(const Row& row) {
  return std::any_of(row.cells.begin(), row.cells.end(),
                     [](const Cell& cell) { return isDigit(cell.text.front()); });
}

bool isCaption(const Row& row) {
  return row.cells.size() == 1 &&
         isListed(keyOf(row.cells.front().text), "tasks resources links assignments calendars");
}

/// A line such as "-----", drawn between the rows.
bool isRule(const Row& row) {
  return std::all_of(row.cells.begin(), row.cells.end(), [](const Cell& cell) {
    return cell.text.find_first_not_of("-=_+:|`*. ") == std::string::npos;
  });
}

std::vector<std::string> unreadColumns(const Section& section,
                                       const std::set<const Column*>& alsoRead) {
  std::map<int, const Column*> unread;
  for (const Row* row : section.rows) {
    for (const Cell& cell : row->cells) {
      const Column* column = section.columnAt(cell.column);
      if (column == nullptr || !(column->field || alsoRead.contains(column))) {
        unread[cell.column] = column;
      }
    }
  }
  std::vector<std::string> names;
  names.reserve(unread.size());
  for (const auto& [index, column] : unread) {
    names.push_back(column != nullptr && !column->heading.empty()
                        ? column->heading
                        : "column " + columnLetters(index));
  }
  return names;
}

}  // namespace

Book::Book(std::vector<Sheet> sheets, const Input& input, Observer observer)
    : input_(input), observer_(std::move(observer)), sheets_(std::move(sheets)) {
  for (const Sheet& sheet : sheets_) scan(sheet);
  chooseTasks();
  for (const Subject subject :
       {Subject::Resources, Subject::Links, Subject::Assignments, Subject::Calendars})
    choose(subject);
}

void Book::scan(const Sheet& sheet) {
  Section* current = nullptr;
  const std::size_t first = sections_.size();
  Block leading{&sheet};
  for (const Row& row : sheet.rows) {
    const bool titles = current == nullptr && &row - sheet.rows.data() <= kMaxTitleRows;
    const bool candidate = row.cells.size() > 1 && (titles || !holdsNumber(row));
    if (std::optional<Header> header = candidate ? headerOf(row) : std::nullopt) {
      if (current != nullptr && !current->rows.empty() && isCaption(*current->rows.back()))
        current->rows.pop_back();
      current = &sections_.emplace_back(Section{&sheet, &row, std::move(*header)});
    } else if (current != nullptr) {
      // Rows that name a task are left to the stricter test for the task table's totals.
      const Subject subject = current->header.subject;
      if ((subject == Subject::Resources || subject == Subject::Calendars) &&
          isTotalLabel(row.cells.front().text)) {
        input_.warn("left out the totals in row " + std::to_string(row.number));
      } else if (!isRule(row)) {
        current->rows.push_back(&row);
      }
    } else if (sheet.path == input_.path && !sheet.hidden && !isRule(row)) {
      if (!(titles && takeSetting(sheet, row))) leading.rows.push_back(&row);
    }
  }
  if (!leading.rows.empty()) {
    for (Block& block : splitAtGaps(leading)) blocks_.push_back(std::move(block));
  }
  for (std::size_t at = first; at < sections_.size(); ++at) {
    Section& section = sections_[at];
    const bool tasks = section.header.subject == Subject::Tasks;
    if (tasks) joinSecondHeader(section);
    dropRepeatedHeadings(section);
    if (!tasks) continue;
    std::vector<Block> parts = splitAtGaps({&sheet, section.rows}, section.headerRow);
    section.rows = parts.front().rows;
    blocks_.insert(blocks_.end(), parts.begin() + 1, parts.end());
  }
}

bool Book::takeSetting(const Sheet& sheet, const Row& row) {
  const std::optional<Setting> setting = settingOf(row.cells.front().text);
  if (!setting || row.cells.size() != 2) return false;
  const Cell& value = row.cells.back();
  // Title blocks use these labels for prose too, such as "Objective: finish safely".
  const bool isDate = std::any_of(value.text.begin(), value.text.end(), isDigit);
  // A task may be called "start", and have a duration beside it.
  if (setting == Setting::Start &&
      (!isDate || (isWholeNumber(value.text) && value.text.size() < 5)))
    return false;
  const Column& label = labels_.emplace_back(Column{value.column, row.cells.front().text});
  settings_.emplace(*setting, Entry{&sheet, row.number, &label, &value});
  return true;
}

Section* Book::bestFor(Subject subject) {
  const auto merit = [&](const Section& section) {
    const bool fromResourceFile = section.sheet->path == input_.options.resources;
    return std::tuple(fromResourceFile == (subject == Subject::Resources), !section.rows.empty(),
                      !section.sheet->hidden, section.header.knownColumns());
  };
  Section* best = nullptr;
  for (Section& section : sections_) {
    if (section.header.subject == subject && !used_.contains(&section) &&
        (best == nullptr || merit(section) > merit(*best)))
      best = &section;
  }
  return best;
}

Surroundings Book::surroundingsOf(const std::vector<const Row*>& tasks) const {
  constexpr std::size_t kMostNames = 5'000;
  Surroundings around{.choices = input_.options.columns};
  for (const auto& [name, units] : input_.options.capacities) around.names.insert(folded(name));
  const auto addNames = [&](const std::vector<const Row*>& rows) {
    if (rows.empty() || std::ranges::count(tasks, rows.back()) > 0) return;
    for (const Row* row : rows) {
      for (const Cell& cell : row->cells) {
        if (around.names.size() < kMostNames && kindOf(&cell) == CellKind::Text)
          around.names.insert(folded(cell.text));
      }
    }
  };
  for (const Section& section : sections_) {
    if (section.header.subject == Subject::Resources) addNames(section.rows);
    around.hasLinkTable |= section.header.subject == Subject::Links && section.rows != tasks;
  }
  for (const Block& block : blocks_) {
    if (mayListResources(block)) addNames(block.rows);
  }
  return around;
}

std::vector<std::string> Book::recognise(Section& table, Surroundings& around) const {
  try {
    return recogniseColumns(table, around);
  } catch (const InputError&) {
    if (observer_) observer_(table, false);
    throw;
  }
}

Section& Book::inferTasks(Surroundings& around) {
  constexpr std::size_t kMostTried = 8;
  // Known headings may have made a task table look like one of another kind.
  std::vector<std::pair<Block, Section*>> candidates;
  candidates.reserve(blocks_.size());
  for (const Block& block : blocks_) candidates.emplace_back(block, nullptr);
  for (Section& section : sections_) {
    if (section.sheet->path != input_.path || section.sheet->hidden ||
        section.header.subject == Subject::Calendars)
      continue;
    std::vector<Block> parts = splitAtGaps({section.sheet, section.rows}, section.headerRow);
    parts.front().rows.insert(parts.front().rows.begin(), section.headerRow);
    candidates.emplace_back(parts.front(), &section);
  }
  const auto size = [](const auto& one) {
    return one.first.rows.size() * one.first.rows.back()->cells.size();
  };
  std::ranges::stable_sort(candidates, std::greater(), size);
  std::optional<InputError> refusal;
  std::vector<const Block*> unclear;
  for (const auto& [block, mistaken] :
       std::span(candidates).first(std::min(kMostTried, candidates.size()))) {
    Section table = tableIn(block);
    if (table.rows.empty()) continue;
    around = surroundingsOf(table.rows);
    std::vector<std::string> warnings;
    try {
      warnings = recognise(table, around);
    } catch (const InputError& error) {
      if (!refusal) refusal = error;
      if (std::string_view(error.what()).find("not a task table") == std::string_view::npos)
        unclear.push_back(&block);
      continue;
    }
    // A smaller table stands in for one that is unclear only if it explains that one.
    if (!std::ranges::all_of(
            unclear, [&](const Block* other) { return sideTableIn(*other, table).has_value(); }))
      break;
    for (const std::string& warning : warnings) warnAt(table, warning);
    std::erase_if(blocks_, [&](const Block& other) {
      return other.rows == table.rows || other.rows.back() == table.rows.back();
    });
    if (mistaken == nullptr) return sections_.emplace_back(std::move(table));
    std::vector<Block> parts = splitAtGaps({mistaken->sheet, mistaken->rows}, mistaken->headerRow);
    blocks_.insert(blocks_.end(), parts.begin() + 1, parts.end());
    return *mistaken = std::move(table);
  }
  if (refusal) throw InputError(*refusal);
  const bool empty =
      std::ranges::all_of(sheets_, [](const Sheet& sheet) { return sheet.rows.empty(); });
  throw InputError(
      input_.path +
      (empty ? ": the file is empty"
             : R"(: found no table of tasks, such as one with the columns "Name" and "Duration")"));
}

void Book::chooseTasks() {
  Section* best = bestFor(Subject::Tasks);
  Surroundings around;
  if (best == nullptr || best->sheet->path != input_.path) {
    best = &inferTasks(around);
  } else {
    around = surroundingsOf(best->rows);
    for (const std::string& warning : recognise(*best, around)) warnAt(*best, warning);
  }
  if (observer_) observer_(*best, true);
  if (!around.choices.empty()) {
    throw InputError(best->place() + ": there is no column " +
                     inQuotes(around.choices.front().second) + ". The columns are " +
                     headingsOf(best->header));
  }
  const Section& first = *best;
  std::erase_if(blocks_, [&](const Block& block) {
    Section table = tableIn(block);
    if (!hasSameHeadings(table, first)) return false;
    sections_.push_back(std::move(table));
    return true;
  });
  std::set<std::string> listed = labelsOf(first);
  for (Section& section : sections_) {
    if (section.header.subject != Subject::Tasks || section.sheet->path != input_.path) continue;
    const bool beside = section.sheet == first.sheet;
    if (!beside && (section.sheet->hidden || !hasSameHeadings(section, first))) continue;
    if (&section != &first) {
      adoptRoles(first, section);
      // A copy of the plan, such as a baseline, lists the same tasks.
      std::set<std::string> labels = labelsOf(section);
      const auto known = std::ranges::count_if(
          labels, [&](const std::string& label) { return listed.contains(label); });
      if (!beside && 2 * known >= std::ssize(labels)) continue;
      listed.merge(labels);
    }
    use(section);
    taskTables_.push_back(&section);
  }
  const auto byCells = [](const Column& column) { return column.basis == Column::ByCells; };
  if (std::ranges::any_of(first.header.columns, byCells))
    warnAt(first, "read the columns as " + accountOf(first.header) +
                      "; --column ROLE=HEADING changes that");
  addSideTables(first);
}

void Book::addSideTables(const Section& tasks) {
  for (const Block& block : blocks_) {
    std::optional<Section> table = sideTableIn(block, tasks);
    if (table && bestFor(table->header.subject) == nullptr) {
      const char* kind =
          table->header.subject == Subject::Links ? "links" : "resources and their limits";
      warnAt(*table, std::string("read this table as one of ") + kind);
      sections_.push_back(*std::move(table));
    } else if (block.sheet == tasks.sheet && block.rows.size() > 1 &&
               (tasks.inferred || tasks.rows.empty() ||
                block.rows.front()->number > tasks.rows.front()->number)) {
      input_.warn(fmt::format("ignored the rows from {} to {}, which are another table",
                              block.rows.front()->number, block.rows.back()->number));
    }
  }
}

void Book::warnAt(const Section& section, const std::string& message) const {
  if (input_.options.onWarning) input_.options.onWarning(section.place() + ": " + message);
}

void Book::use(Section& section) {
  section.indexColumns();
  checkShape(section);
  used_.insert(&section);
  for (const Row* row : section.rows) {
    if (const Record record{&section, row}; record.knownCells() > 0)
      records_[section.header.subject].push_back(record);
  }
}

void Book::choose(Subject subject) {
  records_.try_emplace(Subject::Tasks);
  records_.try_emplace(subject);
  // A list of assignments repeats what a task table's own column says.
  if (subject == Subject::Assignments && !entries({Field::Resources}).empty()) return;
  const Section* best = bestFor(subject);
  if (const auto& file = input_.options.resources;
      subject == Subject::Resources && file && (best == nullptr || best->sheet->path != *file)) {
    throw InputError(*file + R"(: found no header with "Resource" and "Capacity" or "Cost")");
  }
  for (Section& section : sections_) {
    if (best != nullptr && section.header.subject == subject && section.sheet == best->sheet)
      use(section);
  }
}

void Book::checkShape(const Section& section) const {
  constexpr std::size_t kMostListColumns = 100;
  for (const auto& [field, columns] : section.columnsByField) {
    const bool isList = isRepeatable(section.header.subject, field);
    if (columns.size() > (isList ? kMostListColumns : 1)) {
      throw InputError(section.place() + ": columns " + columnLetters(columns[0]->index) + " and " +
                       columnLetters(columns[1]->index) + " are both " +
                       inQuotes(columns[0]->heading) + "; rename one, or choose with --column");
    }
  }
  if (!section.sheet->name.empty() || section.headerRow == nullptr) return;
  const Row& header = *section.headerRow;
  int width = header.fields;  // Links may go on, one to a field.
  while (section.columnAt(width) != nullptr && section.columnAt(width)->field) ++width;
  // A separator typed within a field shifts the rest of its line.
  const auto isLong = [width](const Row* row) { return row->fields > width; };
  const bool allLong = std::all_of(section.rows.begin(), section.rows.end(), isLong);
  std::vector<int> suspects;
  for (const Row* row : section.rows) {
    if (!isLong(row) || !holdsNumber(*row) || row->cells.front().text.starts_with("# ")) continue;
    // Nothing is shifted by a separator in a last column of notes.
    const Column* last = section.columnAt(header.fields - 1);
    if (row->cells.back().column >= width && last != nullptr && !last->field &&
        row->at(last->index) != nullptr && std::ranges::none_of(row->cells, [&](const Cell& cell) {
          return cell.column >= last->index && isValue(cell);
        }))
      continue;
    if (row->cells.back().column >= width) {
      throw InputError(section.sheet->place(row->number) + ": " + std::to_string(row->fields) +
                       " fields under " + std::to_string(header.fields) +
                       " headings; put quotes around a field that holds the separator");
    }
    if (!allLong) suspects.push_back(row->number);
  }
  if (!suspects.empty()) {
    input_.warn(counted(suspects.size(), "line") + " with more fields than headings, first line " +
                std::to_string(suspects.front()) +
                "; a field that holds the separator needs quotes");
  }
}

std::vector<Entry> Book::entries(std::initializer_list<Field> fields) const {
  std::vector<Entry> found;
  for (const auto& [subject, records] : records_) {
    for (const Record& record : records) {
      for (const Field field : fields) {
        for (const Entry& entry : record.all(field)) {
          if (entry.cell != nullptr && entry.cell->kind != Cell::Kind::Broken && entry.given()) {
            found.push_back(entry);
          }
        }
      }
    }
  }
  return found;
}

Entry Book::setting(Setting which) const {
  const auto found = settings_.find(which);
  return found == settings_.end() ? Entry{} : found->second;
}

void Book::warnOfUnread(const std::set<const Column*>& alsoRead) const {
  std::set<const Sheet*> readSheets;
  for (const auto& [which, entry] : settings_) readSheets.insert(entry.sheet);
  for (const Section* section : used_) readSheets.insert(section->sheet);
  for (const Section& section : sections_) {
    const std::string place = section.place();
    if (used_.contains(&section)) {
      const std::vector<std::string> names = unreadColumns(section, alsoRead);
      if (!names.empty() && input_.options.onWarning) {
        input_.options.onWarning(place + ": ignored " + counted(names.size(), "column") + ": " +
                                 someOf(names));
      }
    } else if (readSheets.contains(section.sheet) && !section.rows.empty() &&
               input_.options.onWarning) {
      input_.options.onWarning(place + ": ignored this table, since another says the same things");
    }
  }
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets_) {
    const bool worthNaming = !sheet.rows.empty() && !sheet.name.empty() && sheet.name != "Help";
    if (worthNaming && !readSheets.contains(&sheet)) names.push_back(sheet.name);
  }
  if (!names.empty())
    input_.warn("ignored " + counted(names.size(), "sheet") + ": " + someOf(names));
}

}  // namespace crewline::formats::tables
