#include "formats/tables/layout/book.hpp"

#include <algorithm>
#include <tuple>

#include "crewline/errors.hpp"
#include "formats/tables/cells/words.hpp"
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

const Column* columnAt(const Header& header, int index) {
  const auto found = std::partition_point(header.columns.begin(), header.columns.end(),
                                          [index](const Column& one) { return one.index < index; });
  return found != header.columns.end() && found->index == index ? &*found : nullptr;
}

std::vector<std::string> unreadColumns(const Section& section,
                                       const std::set<const Column*>& alsoRead) {
  std::map<int, const Column*> unread;
  for (const Row* row : section.rows) {
    for (const Cell& cell : row->cells) {
      const Column* column = columnAt(section.header, cell.column);
      if (column == nullptr || !(column->field || alsoRead.contains(column))) {
        unread[cell.column] = column;
      }
    }
  }
  std::vector<std::string> names;
  names.reserve(unread.size());
  for (const auto& [index, column] : unread) {
    names.push_back(column != nullptr ? column->heading : "column " + columnLetters(index));
  }
  return names;
}

}  // namespace

const std::string& Entry::text() const {
  static const std::string kEmpty;
  if (cell == nullptr) return kEmpty;
  if (cell->kind != Cell::Kind::Broken) return cell->text;
  fail(cell->text.starts_with('=')
           ? "the formula " + inQuotes(cell->text) +
                 " has no stored value; open the workbook in a spreadsheet and save it"
           : "the formula gives " + inQuotes(cell->text));
}

bool Entry::given() const {
  return cell != nullptr &&
         !isListed(folded(text()), R"(- -- na n/a n.a. none null nan nat \n nv nc nod nd нд)");
}

bool Entry::flag(bool fallback) const {
  if (!given()) return fallback;
  const std::string key = keyOf(text());
  if (isListed(key, "yes y true 1 x ✓ ja j wahr oui vrai si sim tak да истина 是 はい"))
    return true;
  if (isListed(key, "no n false 0 nein falsch non faux nao nee nie nej нет ложь 否 いいえ"))
    return false;
  fail(inQuotes(text()) + " is neither yes nor no");
}

void Entry::fail(const std::string& cause) const {
  throw InputError(sheet->place(row) + (column != nullptr ? ", " + inQuotes(column->heading) : "") +
                   ": " + cause);
}

Entry Record::operator[](Field field) const {
  const auto found = section->columnsByField.find(field);
  if (found == section->columnsByField.end()) return {section->sheet, row->number};
  return at(*found->second.front());
}

std::vector<Entry> Record::all(Field field) const {
  std::vector<Entry> entries;
  const auto found = section->columnsByField.find(field);
  if (found == section->columnsByField.end()) return entries;
  entries.reserve(found->second.size());
  for (const Column* column : found->second) entries.push_back(at(*column));
  return entries;
}

Entry Record::at(const Column& column) const {
  return {section->sheet, row->number, &column, row->at(column.index)};
}

int Record::knownCells() const {
  return std::count_if(row->cells.begin(), row->cells.end(), [this](const Cell& cell) {
    const Column* column = columnAt(section->header, cell.column);
    return column != nullptr && column->field;
  });
}

Book::Book(std::vector<Sheet> sheets, const Input& input)
    : input_(input), sheets_(std::move(sheets)) {
  for (const Sheet& sheet : sheets_) scan(sheet);
  for (const Subject subject : {Subject::Tasks, Subject::Resources, Subject::Links,
                                Subject::Assignments, Subject::Calendars}) {
    choose(subject);
  }
}

void Book::scan(const Sheet& sheet) {
  Section* current = nullptr;
  for (const Row& row : sheet.rows) {
    if (current == nullptr && &row - sheet.rows.data() > kMaxTitleRows) return;
    const bool candidate = row.cells.size() > 1 && (current == nullptr || !holdsNumber(row));
    if (std::optional<Header> header = candidate ? headerOf(row) : std::nullopt) {
      if (current != nullptr && !current->rows.empty() && isCaption(*current->rows.back())) {
        current->rows.pop_back();
      }
      current = &sections_.emplace_back(Section{&sheet, &row, std::move(*header)});
      for (const Column& column : current->header.columns) {
        if (column.field) current->columnsByField[*column.field].push_back(&column);
      }
    } else if (current != nullptr) {
      // Rows that name a task are left to the stricter test for the task table's totals.
      const Subject subject = current->header.subject;
      if ((subject == Subject::Resources || subject == Subject::Calendars) &&
          isTotalLabel(row.cells.front().text)) {
        input_.warn("left out the totals in row " + std::to_string(row.number));
      } else if (!isRule(row)) {
        current->rows.push_back(&row);
      }
    } else if (sheet.path == input_.path && !sheet.hidden) {
      takeSetting(sheet, row);
    }
  }
}

void Book::takeSetting(const Sheet& sheet, const Row& row) {
  const std::optional<Setting> setting = settingOf(row.cells.front().text);
  if (!setting || row.cells.size() != 2) return;
  const Cell& value = row.cells.back();
  // Title blocks use these labels for prose too, such as "Objective: finish safely".
  const bool isDate = std::any_of(value.text.begin(), value.text.end(), isDigit);
  if (setting == Setting::Start && !isDate) return;
  const Column& label = labels_.emplace_back(Column{value.column, row.cells.front().text});
  settings_.emplace(*setting, Entry{&sheet, row.number, &label, &value});
}

void Book::choose(Subject subject) {
  std::vector<Record>& records = records_[subject];
  // A list of assignments repeats what a task table's own column says.
  if (subject == Subject::Assignments && !entries({Field::Resources}).empty()) return;
  const auto merit = [&](const Section& section) {
    const bool fromResourceFile = section.sheet->path == input_.options.resources;
    return std::tuple(fromResourceFile == (subject == Subject::Resources), !section.rows.empty(),
                      !section.sheet->hidden, section.header.knownColumns());
  };
  const Section* best = nullptr;
  for (const Section& section : sections_) {
    if (section.header.subject == subject && (best == nullptr || merit(section) > merit(*best))) {
      best = &section;
    }
  }
  const auto isFrom = [best](const std::string& path) {
    return best != nullptr && best->sheet->path == path;
  };
  if (subject == Subject::Tasks && !isFrom(input_.path)) failWithoutTasks();
  if (const auto& file = input_.options.resources;
      subject == Subject::Resources && file && !isFrom(*file)) {
    throw InputError(*file + R"(: found no header with "Resource" and "Capacity" or "Cost")");
  }
  for (const Section& section : sections_) {
    if (best == nullptr || section.header.subject != subject || section.sheet != best->sheet)
      continue;
    checkShape(section);
    used_.insert(&section);
    for (const Row* row : section.rows) {
      if (const Record record{&section, row}; record.knownCells() > 0) records.push_back(record);
    }
  }
}

void Book::checkShape(const Section& section) const {
  constexpr std::size_t kMostListColumns = 100;
  const Row& header = *section.headerRow;
  for (const auto& [field, columns] : section.columnsByField) {
    const bool isList = isRepeatable(section.header.subject, field);
    if (columns.size() > (isList ? kMostListColumns : 1)) {
      throw InputError(section.sheet->place(header.number) + ": columns " +
                       columnLetters(columns[0]->index) + " and " +
                       columnLetters(columns[1]->index) + " are both " +
                       inQuotes(columns[0]->heading) + "; rename or delete one");
    }
  }
  if (!section.sheet->name.empty()) return;
  // A separator typed within a field shifts the rest of its line.
  const auto isLong = [&header](const Row* row) { return row->fields > header.fields; };
  const bool allLong = std::all_of(section.rows.begin(), section.rows.end(), isLong);
  std::vector<int> suspects;
  for (const Row* row : section.rows) {
    if (!isLong(row) || !holdsNumber(*row) || row->cells.front().text.starts_with("# ")) continue;
    if (row->cells.back().column >= header.fields) {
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

void Book::failWithoutTasks() const {
  std::size_t most = 1;
  bool empty = true;
  std::string message =
      input_.path +
      R"(: found no header row; a task table needs the columns "ID" or "Name", and "Duration")";
  for (const Sheet& sheet : sheets_) {
    if (sheet.path != input_.path) continue;
    for (const Row& row : sheet.rows) {
      empty = false;
      if (&row - sheet.rows.data() > kMaxTitleRows) break;
      if (const std::size_t count = countHeadings(row); count > most) {
        most = count;
        message = sheet.place(row.number) + ": not a task table: " + missingHeading(row);
      }
    }
  }
  throw InputError(empty ? input_.path + ": the file is empty" : message);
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
    const std::string place = section.sheet->place(section.headerRow->number);
    if (used_.contains(&section)) {
      const std::vector<std::string> names = unreadColumns(section, alsoRead);
      if (!names.empty() && input_.options.onWarning) {
        input_.options.onWarning(place + ": ignored " + counted(names.size(), "column") + ": " +
                                 someOf(names));
      }
    } else if (readSheets.contains(section.sheet) && input_.options.onWarning) {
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
