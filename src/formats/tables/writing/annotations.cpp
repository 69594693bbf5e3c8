#include "formats/tables/writing/annotations.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/analysis.hpp"
#include "crewline/errors.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/grid/csv_reader.hpp"
#include "formats/tables/layout/project_reader.hpp"
#include "formats/tables/writing/xlsx_writer.hpp"
#include "model/dates.hpp"

namespace crewline::formats::tables {
namespace {

bool isText(const std::string& extension) {
  return extension == ".csv" || extension == ".tsv";
}

class Annotator {
 public:
  Annotator(const Project& project, const Result& result)
      : project_(project),
        analysis_(project, result),
        groups_(project.groups),
        spans_(project.groups.size()) {
    for (int task = 0; task < std::ssize(project.tasks); ++task) {
      for (auto group = project.tasks[task].group; group;
           group = project.groups[groups_.find(*group)].parent) {
        std::optional<Span>& span = spans_[groups_.find(*group)];
        const Span own = spanOf(task);
        span = {std::min(own.begin, span.value_or(own).begin),
                std::max(own.end, span.value_or(own).end)};
      }
    }
  }

  std::vector<SheetEdits> run() {
    std::vector<SheetEdits> edits;
    for (const TablePlace& place : project_.reading.places) {
      if (edits.empty() || edits.back().sheet != place.sheet) edits.push_back({place.sheet});
      const auto put = [&](int row, std::vector<Cell> cells) {
        cells.resize(4);
        for (Cell& cell : cells)
          cell.column = place.freeColumn + static_cast<int>(&cell - cells.data());
        edits.back().rows[row] = std::move(cells);
      };
      const std::string unit =
          project_.timeline ? " (" + std::string(analysis_.units.name()) + ")" : "";
      put(place.headerRow, {textCell("Crewline Start"), textCell("Crewline Finish"),
                            textCell("Crewline Float" + unit), textCell("Crewline Moved" + unit)});
      edits.back().headerRows.insert(place.headerRow);
      for (const auto& [row, id] : place.tasks) put(row, cellsOf(analysis_.index.tasks.find(id)));
      for (const auto& [row, id] : place.groups) {
        const int group = groups_.find(id);
        const std::optional<Span> span = group == IdIndex::kAbsent ? std::nullopt : spans_[group];
        put(row, span ? std::vector{momentCell(span->begin), momentCell(span->end)}
                      : std::vector<Cell>{});
      }
    }
    return edits;
  }

 private:
  [[nodiscard]] Span spanOf(int position) const {
    const Task& task = project_.tasks[position];
    const Span span = analysis_.timetable.bookings[position].span;
    return {task.actualStart.value_or(span.begin), task.actualFinish.value_or(span.end)};
  }

  [[nodiscard]] Cell momentCell(Time time) const {
    return project_.timeline ? dateCell(secondsAt(*project_.timeline, time))
                             : numberCell(static_cast<double>(time));
  }

  [[nodiscard]] Cell lengthCell(const WorkingTime& open, Time periods) const {
    return numberCell(std::round(100 * analysis_.units.of(periods, open)) / 100);
  }

  std::vector<Cell> cellsOf(int position) {
    if (position == IdIndex::kAbsent) return {};
    const Task& task = project_.tasks[position];
    const Span span = spanOf(position);
    std::vector<Cell> cells{momentCell(span.begin), momentCell(span.end)};
    if (task.actualFinish) return cells;
    const Booking& booking = analysis_.timetable.bookings[position];
    cells.push_back(lengthCell(*booking.open, analysis_.floats[position]));
    if (!task.stored) return cells;
    const auto reading = [&](Time time) {
      return time < 0 ? time : booking.open->openBefore(time);
    };
    const bool begun = task.actualStart.has_value();
    cells.push_back(
        lengthCell(*booking.open, begun ? reading(span.end) - reading(task.stored->end)
                                        : reading(span.begin) - reading(task.stored->begin)));
    return cells;
  }

  const Project& project_;
  Analysis analysis_;
  IdIndex groups_;
  std::vector<std::optional<Span>> spans_;  // By group.
};

std::string editText(const Input& input, const SheetEdits& edits) {
  return editCsv(input, [&edits](int line, char separator, std::vector<std::string>& fields) {
    const auto row = edits.rows.find(line);
    if (row == edits.rows.end()) return;
    for (const Cell& cell : row->second) {
      fields.resize(std::max<std::size_t>(fields.size(), cell.column + 1));
      std::string& field = fields[cell.column] = cell.text;
      // Where fields end at semicolons, numbers have decimal commas.
      if (cell.kind == Cell::Kind::Number && separator == ';')
        std::ranges::replace(field, '.', ',');
      if (field.find(separator) != std::string::npos) field.insert(0, 1, '"').push_back('"');
    }
  });
}

/// The values of the file's sheets, without their formats.
std::vector<Table> editedTables(const Input& input, const std::vector<SheetEdits>& edits) {
  std::vector<Table> tables;
  std::int64_t cells = 0;
  for (const Sheet& sheet : readSheets(input)) {
    Table& table = tables.emplace_back(Table{sheet.name.empty() ? "Tasks" : sheet.name});
    const auto own = std::ranges::find(edits, sheet.name, &SheetEdits::sheet);
    const int first = own != edits.end() && own->rows.contains(0) ? 0 : 1;
    const auto put = [&](int number, const std::vector<Cell>& row) {
      table.rows.resize(std::max<std::size_t>(table.rows.size(), number - first + 1));
      std::vector<Cell>& line = table.rows[number - first];
      requireFewCells(input.path, cells += row.back().column);
      line.resize(std::max<std::size_t>(line.size(), row.back().column + 1));
      for (const Cell& cell : row) {
        const std::optional<double> value = wholly<double>(cell.text);
        const bool plain = cell.kind == Cell::Kind::Text && value &&
                           numberCell(*value).text == cell.text && std::isfinite(*value);
        line[cell.column] = plain ? numberCell(*value)
                            : cell.kind == Cell::Kind::Text
                                ? textCell(std::string(cell.indent, ' ') + cell.text)
                                : cell;
      }
    };
    for (const Row& row : sheet.rows) put(row.number, row.cells);
    if (own == edits.end()) continue;
    for (const auto& [number, row] : own->rows) put(number, row);
  }
  return tables;
}

}  // namespace

void requireAnnotatable(const Project& project, const std::string& extension) {
  const Source* table = project.reading.table.get();
  if (table == nullptr)
    throw UnsupportedError(
        "only a project that was read from a task table has one to annotate; -o writes a schedule");
  const bool plain = extension == ".xlsx" && isText(table->extension);
  if (extension != table->extension && !plain) {
    throw UnsupportedError("an annotated table keeps its format, so its name must end in " +
                           table->extension + (isText(table->extension) ? " or .xlsx" : ""));
  }
  if (!isText(table->extension) &&
      std::ranges::count(project.reading.places, 0, &TablePlace::headerRow) > 0) {
    throw UnsupportedError("the new columns need headings; add a row of headings above the tasks");
  }
}

std::string annotatedTable(const Project& project, const Result& result,
                           const std::string& extension) {
  requireAnnotatable(project, extension);
  if (!result.objective) throw UnsupportedError("there is no schedule to write");
  const Source& table = *project.reading.table;
  Input input{"table" + table.extension, table.bytes};
  if (!project.reading.encoding.empty()) input.options.encoding = project.reading.encoding;
  const std::vector<SheetEdits> edits = Annotator(project, result).run();
  if (extension != table.extension) return writeWorkbook(editedTables(input, edits));
  if (isText(extension)) return editText(input, edits.at(0));
  return extension == ".ods" ? editOds(input, edits) : editWorkbook(input, edits);
}

}  // namespace crewline::formats::tables
