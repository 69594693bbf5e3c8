#include "formats/tables/writing/xlsx_writer.hpp"

#include <xlsxwriter.h>

#include <algorithm>
#include <memory>

#include "crewline/errors.hpp"
#include "formats/tables/grid/zip_package.hpp"
#include "system/files.hpp"
#include "system/threads.hpp"

namespace crewline::formats::tables {
namespace {

/// libxlsxwriter packs its temporary files without asking whether they were written in full.
bool isWholeWorkbook(const Input& workbook, std::size_t sheets) {
  try {
    ZipPackage package(workbook);
    for (std::size_t sheet = 1; sheet <= sheets; ++sheet) {
      const std::string name = "xl/worksheets/sheet" + std::to_string(sheet) + ".xml";
      if (!package.endsWith(name, "</worksheet>")) return false;
    }
    return package.endsWith("xl/sharedStrings.xml", "</sst>");
  } catch (const InputError&) {
    return false;
  }
}

void require(lxw_error error) {
  if (error == LXW_NO_ERROR) return;
  if (error == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED) {
    throw UnsupportedError("a workbook cannot hold a text of over 32,767 characters; use .csv");
  }
  if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE) {
    throw UnsupportedError(
        "a workbook cannot hold over 1,048,576 rows or 16,384 columns; use .csv");
  }
  throw OutputError(std::string("cannot write the workbook: ") + lxw_strerror(error));
}

/// Workbooks spell what XML forbids as _xHHHH_, so text that looks like that is escaped too.
std::string withEscapes(std::string_view text) {
  constexpr std::string_view kHex = "0123456789ABCDEF";
  std::string escaped;
  for (; !text.empty(); text.remove_prefix(1)) {
    const auto byte = static_cast<unsigned char>(text.front());
    if ((byte < ' ' && byte != '\t' && byte != '\n') ||
        (text.starts_with("_x") && text.size() > 6 && text[6] == '_')) {
      escaped += {'_', 'x', '0', '0', kHex[byte / 16], kHex[byte % 16], '_'};
    } else if (text.starts_with("\uFFFE") || text.starts_with("\uFFFF")) {
      escaped += text.starts_with("\uFFFE") ? "_xFFFE_" : "_xFFFF_";
      text.remove_prefix(2);
    } else {
      escaped += text.front();
    }
  }
  // libxlsxwriter would copy this into the file as the markup of rich text.
  if (escaped.starts_with("<r>")) escaped.replace(0, 1, "_x003C_");
  return escaped;
}

class WorkbookWriter {
 public:
  explicit WorkbookWriter(lxw_workbook* workbook)
      : workbook_(workbook),
        heading_(newFormat()),
        text_(newFormat()),
        prose_(newFormat()),
        date_(newFormat()),
        day_(newFormat()) {
    format_set_bold(heading_);
    format_set_bg_color(heading_, 0xDDE6F0);
    format_set_bottom(heading_, LXW_BORDER_THIN);
    format_set_num_format(text_, "@");
    format_set_num_format(date_, "yyyy-mm-dd hh:mm");
    format_set_num_format(day_, "ddd yyyy-mm-dd");
    format_set_num_format(prose_, "@");
    format_set_text_wrap(prose_);
  }

  void add(const Table& table) {
    lxw_worksheet* sheet = workbook_add_worksheet(workbook_, table.name.c_str());
    if (sheet == nullptr) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
    const lxw_col_t labels = layOutColumns(sheet, table);
    worksheet_set_landscape(sheet);
    worksheet_gridlines(sheet, LXW_SHOW_ALL_GRIDLINES);
    lxw_row_t row = 0;
    if (!table.headings.empty()) {
      lxw_col_t column = 0;
      for (const std::string& heading : table.headings) {
        const std::string text = withEscapes(heading);
        require(worksheet_write_string(sheet, row, column++, text.c_str(), heading_));
      }
      require(worksheet_repeat_rows(sheet, row, row));
      if (labels > 0) require(worksheet_repeat_columns(sheet, 0, labels - 1));
      worksheet_freeze_panes(sheet, ++row, labels);
    }
    for (const std::vector<Cell>& cells : table.rows) {
      lxw_col_t column = 0;
      std::size_t lines = 1;
      for (const Cell& cell : cells) {
        require(write(sheet, row, column++, cell));
        lines = std::max(lines, linesOf(cell));
      }
      // LibreOffice does not fit rows to wrapped text when it opens the file.
      if (lines > 1) {
        require(worksheet_set_row(sheet, row, LXW_DEF_ROW_HEIGHT * static_cast<double>(lines),
                                  nullptr));
      }
      ++row;
    }
  }

 private:
  // In characters.
  static constexpr std::size_t kWidestColumn = 100;
  static constexpr std::size_t kWidestOfMany = 45;
  static constexpr double kScreenWidth = 150;
  static constexpr double kWidestOnOneSheet = 240;
  /// Wrapped, a longer list would make its row fill the screen. Sentences have wider columns.
  static constexpr std::size_t kMostWrappedLines = 12;

  lxw_format* newFormat() {
    lxw_format* format = workbook_add_format(workbook_);
    if (format == nullptr) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
    return format;
  }

  /// Fits the widths, and marks columns of text so that "2,3" typed there later stays text.
  /// Returns how many columns name the rows of a sheet too wide for a screen, and so stay in view.
  lxw_col_t layOutColumns(lxw_worksheet* sheet, const Table& table) {
    struct Layout {
      std::size_t width = 6;
      bool text = false;
      bool values = false;
      bool numbers = false;
    };
    std::vector<Layout> columns(table.headings.size());
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].width = table.headings[i].size();
    for (const std::vector<Cell>& cells : table.rows) {
      columns.resize(std::max(columns.size(), cells.size()));
      for (std::size_t i = 0; i < cells.size(); ++i) {
        if (cells[i].text.empty()) continue;
        columns[i].width = std::max(columns[i].width, isDay(cells[i]) ? 15 : cells[i].text.size());
        columns[i].numbers = columns[i].numbers || cells[i].kind == Cell::Kind::Number;
        (cells[i].kind == Cell::Kind::Text ? columns[i].text : columns[i].values) = true;
      }
    }
    widest_ = columns.size() > 8 ? kWidestOfMany : kWidestColumn;
    lxw_col_t index = 0;
    lxw_col_t labels = 0;
    double total = 0;
    for (const Layout& column : columns) {
      const auto width = static_cast<double>(std::clamp<std::size_t>(column.width, 6, widest_) + 2);
      lxw_format* format = column.text && !column.values ? text_ : nullptr;
      require(worksheet_set_column(sheet, index, index, width, format));
      total += width;
      if (labels == index && index < 2 && !column.numbers && total < kScreenWidth / 2) ++labels;
      ++index;
    }
    if (total <= kWidestOnOneSheet) worksheet_fit_to_pages(sheet, 1, 0);
    return total > kScreenWidth ? labels : 0;
  }

  [[nodiscard]] std::size_t linesOf(const Cell& cell) const {
    if (cell.text.size() <= widest_) return 1;
    // Breaking at spaces wastes about a tenth of each line.
    const std::size_t lines = cell.text.size() * 10 / (9 * widest_) + 1;
    return lines <= kMostWrappedLines ? lines : 1;
  }

  static bool isDay(const Cell& cell) {
    return cell.kind == Cell::Kind::Date && cell.text.find(':') == std::string::npos;
  }

  lxw_error write(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const Cell& cell) {
    if (cell.text.empty()) return LXW_NO_ERROR;
    if (cell.kind == Cell::Kind::Number) {
      return worksheet_write_number(sheet, row, column, cell.number, nullptr);
    }
    const double serial = cell.number / 86400 + kSerialOf1970;
    if (cell.kind == Cell::Kind::Date && serial >= kFirstTrueSerial && serial < kEndOfSerials) {
      return worksheet_write_number(sheet, row, column, serial, isDay(cell) ? day_ : date_);
    }
    return worksheet_write_string(sheet, row, column, withEscapes(cell.text).c_str(),
                                  linesOf(cell) > 1 ? prose_ : text_);
  }

  lxw_workbook* workbook_;
  lxw_format* heading_;
  lxw_format* text_;
  lxw_format* prose_;
  lxw_format* date_;
  lxw_format* day_;
  std::size_t widest_ = kWidestColumn;  // Of the sheet being written.
};

}  // namespace

std::string writeWorkbook(const std::vector<Table>& tables) {
  // libxlsxwriter 1.1 prints numbers in the thread's locale, and writes only to a named file.
  const system::PlainLocale locale;
  system::ScratchFile file;
  lxw_workbook_options options{};
  options.tmpdir = file.folder();
  std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> workbook(
      workbook_new_opt(file.path(), &options), lxw_workbook_free);
  if (!workbook) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
  WorkbookWriter writer(workbook.get());
  for (const Table& table : tables) writer.add(table);
  require(workbook_close(workbook.release()));
  Input written{file.path(), file.bytes()};
  if (!isWholeWorkbook(written, tables.size())) {
    throw OutputError(std::string("cannot write the workbook: too little room in ") +
                      file.folder());
  }
  return std::move(written.bytes);
}

}  // namespace crewline::formats::tables
