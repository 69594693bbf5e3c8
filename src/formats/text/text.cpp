#include "formats/text/text.hpp"

#include <fmt/format.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>

#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "system/code_pages.hpp"

namespace crewline::formats {
namespace {

using system::Conversion;
using system::convertBytes;

struct ByteOrderMark {
  std::string_view encoding;
  std::string_view bytes;
};

// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
constexpr std::array kByteOrderMarks{
    ByteOrderMark{"UTF-8", "\xEF\xBB\xBF"}, ByteOrderMark{"UTF-32LE", {"\xFF\xFE\0\0", 4}},
    ByteOrderMark{"UTF-32BE", {"\0\0\xFE\xFF", 4}}, ByteOrderMark{"UTF-16LE", "\xFF\xFE"},
    ByteOrderMark{"UTF-16BE", "\xFE\xFF"}};

/// Every format is mostly ASCII, whose zero bytes show the width and order of the code units.
std::string wideEncodingOf(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 4096);
  if (head.find('\0') == std::string_view::npos) return {};
  std::array<std::size_t, 4> zeros{};
  for (std::size_t k = 0; k < head.size(); ++k) zeros[k % 4] += head[k] == '\0' ? 1 : 0;
  const std::size_t quads = head.size() / 4;
  if (quads > 0 && zeros[3] == quads && 2 * zeros[2] > quads) return "UTF-32LE";
  if (quads > 0 && zeros[0] == quads && 2 * zeros[1] > quads) return "UTF-32BE";
  const std::size_t even = zeros[0] + zeros[2];
  const std::size_t odd = zeros[1] + zeros[3];
  if (16 * (even + odd) < head.size()) return {};
  if (odd > 4 * even) return "UTF-16LE";
  return even > 4 * odd ? "UTF-16BE" : "";
}

/// The words around the bytes above ASCII. Keys and numbers would only mislead the detector.
std::string legacyWordsOf(std::string_view bytes) {
  constexpr std::size_t kEnough = 1 << 16;
  constexpr std::string_view kSeparators = "\t\r\n<>\",;";
  std::string words;
  for (std::size_t begin = 0; begin < bytes.size() && words.size() < kEnough;) {
    const std::size_t end = std::min(bytes.find_first_of(kSeparators, begin), bytes.size());
    const std::string_view field = bytes.substr(begin, std::min(end - begin, kEnough));
    if (!isAsciiText(field)) words.append(field).append(" ");
    begin = end + 1;
  }
  return words;
}

/// The detector's answer, or nothing where it would be little better than chance.
std::string detectCodePage(std::string_view bytes) {
  constexpr std::size_t kEnoughAccents = 60;
  const std::string words = legacyWordsOf(bytes);
  std::size_t high = 0;
  std::size_t adjacent = 0;
  for (std::size_t k = 0; k < words.size(); ++k) {
    high += isHighByte(words[k]) ? 1 : 0;
    adjacent += k > 0 && isHighByte(words[k]) && isHighByte(words[k - 1]) ? 1 : 0;
  }
  const bool latin = 3 * adjacent < high || high < 4;  // Accents stand alone; other scripts don't.
  if (latin && high < kEnoughAccents) return {};

  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  if (uchardet_handle_data(detector.get(), words.data(), words.size()) != 0) return {};
  uchardet_data_end(detector.get());
  std::string name = uchardet_get_charset(detector.get());
  // Planners' files come from Windows, whose code pages extend these.
  if (name == "ISO-8859-1" || name == "ISO-8859-3" || name == "ISO-8859-15") return "WINDOWS-1252";
  if (name == "ISO-8859-9") return "WINDOWS-1254";
  if (name == "MAC-CYRILLIC") return "WINDOWS-1251";
  if (name == "SHIFT_JIS") return "CP932";
  return name.starts_with("UTF") ? "" : name;
}

Text decodeAs(const Input& input, std::string_view bytes, const Encoding& encoding) {
  Conversion text = encoding.name == "UTF-8" ? Conversion{true, true, std::string(bytes)}
                                             : convertBytes(bytes, encoding.name, "UTF-8");
  if (!text.known) {
    throw InputError(fmt::format("{}: unknown encoding {}", input.path, inQuotes(encoding.name)));
  }
  const std::size_t valid = validUtf8Length(text.bytes);
  if (!text.complete || valid < text.bytes.size()) {
    throw InputError(fmt::format("{}: line {}: the text is not valid {}", input.path,
                                 lineAt(text.bytes, valid), encoding.name));
  }
  return {std::move(text.bytes), encoding};
}

std::optional<Text> decodeAsDeclared(std::string_view bytes, const std::string& declared) {
  Conversion text = convertBytes(bytes, declared, "UTF-8");
  if (!text.complete || validUtf8Length(text.bytes) < text.bytes.size()) return std::nullopt;
  return Text{std::move(text.bytes), {declared}};
}

void warnOfGuess(const Input& input, const std::string& guess) {
  input.warn(guess + "; if names look wrong, give the code page with --encoding");
}

/// For bytes that are valid UTF-8 and not ASCII, as those of other encodings are only by chance.
Text decodeLikelyUtf8(const Input& input, const EncodingHints& hints) {
  if (mayBeDoubleByteText(input.bytes)) {
    if (std::optional<Text> text = decodeAsDeclared(input.bytes, hints.declared)) return *text;
    warnOfGuess(input, "read as UTF-8, though it may be in a code page such as GBK or CP949");
  } else if (!hints.declared.empty()) {
    warnOfGuess(input, "read as UTF-8, though it declares " + inQuotes(hints.declared));
  }
  return {input.bytes, {}};
}

Text decodeLegacy(const Input& input, const EncodingHints& hints) {
  if (std::optional<MendedText> text = withStrayBytesMended(input.bytes)) {
    warnOfGuess(
        input, fmt::format("read as UTF-8, but stray bytes as ISO-8859-1: {}, the first in line {}",
                           text->strays, lineAt(input.bytes, validUtf8Length(input.bytes))));
    return {std::move(text->utf8), {}};
  }
  if (std::optional<Text> text = decodeAsDeclared(input.bytes, hints.declared)) return *text;
  // The last takes every byte, so the file can always be written back as it was.
  for (const std::string& name :
       {detectCodePage(input.bytes), hints.fallback, std::string("ISO-8859-1")}) {
    Conversion text = convertBytes(input.bytes, name, "UTF-8");
    if (!text.complete) continue;
    warnOfGuess(input, "not UTF-8, so read as " + name);
    return {std::move(text.bytes), {name}};
  }
  throw InputError(input.path + ": the text is in no known encoding");
}

Text decodeAny(const Input& input, EncodingHints hints) {
  const std::string_view bytes = input.bytes;
  for (const auto& [name, mark] : kByteOrderMarks) {
    if (bytes.starts_with(mark)) {
      return decodeAs(input, bytes.substr(mark.size()), {std::string(name), true});
    }
  }
  if (input.options.encoding) return decodeAs(input, bytes, {*input.options.encoding});
  if (const std::string wide = wideEncodingOf(bytes); !wide.empty()) {
    return decodeAs(input, bytes, {wide});
  }
  if (bytes.find('\0') != std::string_view::npos) return {input.bytes, {}};  // Refused by `decode`.

  // An editor that saves in another encoding leaves the declaration as it was.
  const std::string declared = lowerCase(hints.declared);
  if (declared.starts_with("utf") || declared.starts_with("ucs") || declared == "unicode") {
    hints.declared.clear();
  }
  if (isAsciiText(bytes)) {
    const bool holds = !hints.declared.empty() && convertBytes("", hints.declared, "UTF-8").known;
    return holds ? decodeAs(input, bytes, {hints.declared}) : Text{input.bytes, {}};
  }
  if (validUtf8Length(bytes) == bytes.size()) return decodeLikelyUtf8(input, hints);
  return decodeLegacy(input, hints);
}

}  // namespace

Text decode(const Input& input, const EncodingHints& hints) {
  Text text = decodeAny(input, hints);
  if (const std::size_t zero = text.utf8.find('\0'); zero != std::string::npos) {
    throw InputError(fmt::format("{}: line {}: a zero byte; the file is damaged or is not text",
                                 input.path, lineAt(text.utf8, zero)));
  }
  return text;
}

std::string encode(std::string_view utf8, const Encoding& encoding) {
  std::string bytes;
  for (const auto& [name, mark] : kByteOrderMarks) {
    if (encoding.byteOrderMark && name == encoding.name) bytes = mark;
  }
  if (encoding.name == "UTF-8") return bytes.append(utf8);
  const Conversion conversion = convertBytes(utf8, "UTF-8", encoding.name);
  if (!conversion.complete) {
    throw UnsupportedError(fmt::format("the text has a character that {} lacks", encoding.name));
  }
  return bytes.append(conversion.bytes);
}

}  // namespace crewline::formats
