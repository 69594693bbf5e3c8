#include "formats/tables/grid/csv_reader.hpp"

#include <algorithm>
#include <optional>

#include "crewline/errors.hpp"
#include "formats/tables/cells/words.hpp"
#include "formats/tables/layout/headings.hpp"
#include "formats/tables/writing/csv_writer.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/text.hpp"

namespace crewline::formats::tables {
namespace {

std::string withUnixLineEnds(std::string_view text) {
  std::string lines;
  lines.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r') {
      lines += text[at];
    } else if (!text.substr(at + 1).starts_with('\n') && !text.substr(at + 1).starts_with("\r\n")) {
      lines += '\n';
    }
  }
  if (lines.ends_with('\x1A')) lines.pop_back();  // The end-of-file mark of DOS.
  return lines;
}

/// Undoes the two ways in which programs keep a spreadsheet from reading text as something else.
std::string unguarded(std::string text) {
  if (text.starts_with('\'') && looksLikeFormula(text)) return text.substr(1);
  if (text.starts_with("=\"") && text.find('"', 2) == text.size() - 1) {
    return text.substr(2, text.size() - 3);
  }
  return text;
}

class CsvParser {
 public:
  CsvParser(std::string_view text, char separator)
      : rest_(text), separator_(separator), stops_{separator, '\n'} {}

  [[nodiscard]] bool atEnd() const { return rest_.empty(); }
  /// The line of the first quote that was never closed as it should be.
  [[nodiscard]] std::optional<int> brokenQuote() const { return brokenQuote_; }

  Row takeRow() {
    Row row{line_};
    for (bool more = true; more && row.fields <= kMaxCells;) {
      row.add({.text = unguarded(takeField()), .column = row.fields++});
      more = rest_.starts_with(separator_);
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
    ++line_;
    return row;
  }

 private:
  std::string takeField() {
    const std::string_view bare = rest_.substr(0, rest_.find_first_of(stops_));
    const std::size_t first = bare.find_first_not_of(" \t");
    if (first != std::string_view::npos && bare[first] == '"') {
      if (auto text = takeQuoted(first + 1)) return *text;
      // Quotes that pair up within the field, as in `"Big" pump`, are part of a typed name.
      const bool paired = std::count(bare.begin(), bare.end(), '"') % 2 == 0 &&
                          bare.find("\\\"") == std::string_view::npos;
      if (!paired && !brokenQuote_) brokenQuote_ = line_;
    }
    rest_.remove_prefix(bare.size());
    return std::string(bare);
  }

  /// Nothing, and no change, unless a closing quote ends the field.
  std::optional<std::string> takeQuoted(std::size_t at) {
    std::string text;
    for (; at < rest_.size(); ++at) {
      if (rest_[at] == '"' && !rest_.substr(++at).starts_with('"')) {
        const std::size_t end = std::min(rest_.find_first_of(stops_, at), rest_.size());
        if (!strip(rest_.substr(at, end - at)).empty()) return std::nullopt;
        rest_.remove_prefix(end);
        line_ += static_cast<int>(std::count(text.begin(), text.end(), '\n'));
        return text;
      }
      text += rest_[at];
    }
    return std::nullopt;
  }

  std::string_view rest_;
  char separator_;
  std::string stops_;
  int line_ = 1;
  std::optional<int> brokenQuote_;
};

std::optional<char> declaredSeparator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  if (text.size() < 5 || lowerCase(text.substr(0, 4)) != "sep=") return std::nullopt;
  if (text.substr(4).starts_with("\\t")) return '\t';
  const bool usable = text[4] != '\n' && static_cast<unsigned char>(text[4]) < 0x80;
  return usable ? std::optional(text[4]) : std::nullopt;
}

char likeliestSeparator(std::string_view text) {
  constexpr std::size_t kSampleBytes = 1 << 16;
  char best = ',';
  std::size_t mostHeadings = 0;
  for (const char separator : std::string_view(",;\t|:~^\x1F ")) {
    CsvParser parser(text.substr(0, kSampleBytes), separator);
    for (int line = 0; line < kMaxTitleRows && !parser.atEnd(); ++line) {
      const std::size_t headings = countHeadings(parser.takeRow());
      // A title can hold the words of several headings, so the space is the last resort.
      if (headings > mostHeadings && (separator != ' ' || mostHeadings < 2)) {
        best = separator;
        mostHeadings = headings;
      }
    }
  }
  return best;
}

}  // namespace

std::vector<Sheet> readCsv(const Input& input) {
  if (input.bytes.starts_with("PK\3\4")) {
    throw InputError(input.path + ": this is not text; if it is a workbook, name it .xlsx");
  }
  const std::string text = withUnixLineEnds(decode(input).utf8);
  const std::optional<char> declared = declaredSeparator(text);
  CsvParser parser(text, declared ? *declared : likeliestSeparator(text));
  if (declared) parser.takeRow();

  std::vector<Sheet> sheets{Sheet{input.path}};
  Sheet& sheet = sheets.front();
  std::int64_t cells = 0;
  while (!parser.atEnd()) {
    Row row = parser.takeRow();
    if (const std::optional<int> line = parser.brokenQuote()) {
      throw InputError(sheet.place(*line) +
                       ": a quote opens a field but none ends it; within quotes, write a quote "
                       "as two");
    }
    cells += std::ssize(row.cells);
    requireFewCells(input.path, std::max<std::int64_t>(cells, row.fields));
    if (!row.cells.empty()) sheet.rows.push_back(std::move(row));
  }
  return sheets;
}

}  // namespace crewline::formats::tables
