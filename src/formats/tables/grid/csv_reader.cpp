#include "formats/tables/grid/csv_reader.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>
#include <map>
#include "crewline/errors.hpp"
#include "formats/tables/cells/cell_kinds.hpp"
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

  /// `typed`, if given, takes each field as it stands in the text.
  Row takeRow(std::vector<std::string_view>* typed = nullptr) {
    Row row{line_};
    for (bool more = true; more && row.fields <= kMaxCells;) {
      const std::string_view before = rest_;
      row.add({.text = unguarded(takeField()), .column = row.fields++});
      if (typed != nullptr) typed->push_back(before.substr(0, before.size() - rest_.size()));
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

/// How much the lines look like a table when they are cut at the separator: most have several
/// fields, about as many as each other, and some fields are numbers or dates.
double tableLikeness(std::string_view sample, char separator) {
  CsvParser parser(sample, separator);
  std::map<int, int> widths;
  double lines = 0;
  double cut = 0;
  double valued = 0;
  while (lines < kMaxTitleRows && !parser.atEnd()) {
    const Row row = parser.takeRow();
    if (row.cells.empty()) continue;
    ++lines;
    if (row.fields == 1) continue;
    ++cut;
    ++widths[row.fields];
    valued += std::ranges::any_of(row.cells, isValue) ? 1 : 0;
  }
  if (cut == 0 || parser.brokenQuote()) return 0;
  const auto [width, alike] =
      *std::ranges::max_element(widths, {}, [](auto entry) { return entry.second; });
  return (2 * cut + valued + alike) / lines + std::min(width, 20) / 100.0;
}

char likeliestSeparator(std::string_view text) {
  constexpr std::size_t kSampleBytes = 1 << 16;
  std::string_view sample = text.substr(0, kSampleBytes);
  char best = ',';
  std::size_t mostHeadings = 0;
  for (const char separator : std::string_view(",;\t|:~^\x1F ")) {
    CsvParser parser(sample, separator);
    for (int line = 0; line < kMaxTitleRows && !parser.atEnd(); ++line) {
      const std::size_t headings = countHeadings(parser.takeRow());
      // A title can hold the words of several headings, so the space is the last resort.
      if (headings > mostHeadings && (separator != ' ' || mostHeadings < 2)) {
        best = separator;
        mostHeadings = headings;
      }
    }
  }
  constexpr double kTableLike = 2;
  const char byHeadings = best;
  if (text.size() > sample.size()) sample = sample.substr(0, sample.rfind('\n') + 1);
  const double headed = mostHeadings < 2 ? 0 : tableLikeness(sample, best);
  double most = kTableLike;
  for (const char separator : std::string_view("\t;,|")) {
    if (const double likeness = tableLikeness(sample, separator); likeness > most) {
      best = separator;
      most = likeness;
    }
  }
  const bool shown = most > kTableLike;
  if (mostHeadings >= 2 && !(shown && (headed < 1 || (byHeadings == ' ' && headed < most))))
    return byHeadings;
  return shown || tableLikeness(sample, ' ') < 3.5 ? best : ' ';
}

}  // namespace

std::string editCsv(const Input& input,
                    const std::function<void(int, char, std::vector<std::string>&)>& edit) {
  const Text decoded = decode(input);
  const std::string text = withUnixLineEnds(decoded.utf8);
  const char separator = declaredSeparator(text).value_or(likeliestSeparator(text));
  const char* ending = decoded.utf8.find('\r') == std::string::npos ? "\n" : "\r\n";
  std::string edited;
  const auto append = [&](int line, std::vector<std::string> fields) {
    edit(line, separator, fields);
    if (!fields.empty())
      edited += fmt::format("{}{}", fmt::join(fields, std::string(1, separator)), ending);
  };
  CsvParser parser(text, separator);
  for (bool first = true; !parser.atEnd();) {
    std::vector<std::string_view> typed;
    const int line = parser.takeRow(&typed).number;
    if ((line > 1 || !declaredSeparator(text)) && std::exchange(first, false)) append(0, {});
    append(line, {typed.begin(), typed.end()});
  }
  return encode(edited, decoded.encoding);
}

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
