#include "console.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "crewline/errors.hpp"
#include "system.hpp"

namespace crewline::app {
namespace {

std::size_t lettersIn(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

void print(std::string_view text) {
  if (!writeText(stdout, text)) {
    throw OutputError("standard output: cannot write: " + std::generic_category().message(errno));
  }
}

void tell(std::string_view message) {
  std::string lines;
  for (std::size_t begin = 0; begin < message.size();) {
    const std::size_t end = std::min(message.find('\n', begin), message.size());
    lines.append(printable(message.substr(begin, end - begin))).append("\n");
    begin = end + 1;
  }
  writeText(stderr, lines);
}

std::string printable(std::string_view text) {
  std::string safe(text);
  const auto isControl = [](unsigned char byte) { return byte < ' ' || byte == 0x7F; };
  std::ranges::replace_if(safe, isControl, ' ');
  // U+0080 to U+009F are controls too.
  for (std::size_t at = 0; (at = safe.find('\xC2', at)) != std::string::npos; ++at) {
    if ((safe[at + 1] & 0xE0) == 0x80) safe.replace(at, 2, " ");
  }
  return safe;
}

std::string table(const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
  std::vector<std::size_t> widths(alignment.size());
  for (std::size_t column = 0; column < widths.size(); ++column) {
    for (std::size_t row = 1; row < rows.size(); ++row) {
      widths[column] = std::max(widths[column], lettersIn(rows[row][column]));
    }
    if (widths[column] > 0) widths[column] = std::max(widths[column], lettersIn(rows[0][column]));
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] == 0) continue;
      const std::size_t padding = widths[column] - lettersIn(row[column]);
      const std::size_t before = alignment[column] == 'r' ? padding : 0;
      text.append(before, ' ').append(printable(row[column])).append(padding - before + 2, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace crewline::app
