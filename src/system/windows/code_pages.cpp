#include "system/code_pages.hpp"

#include <windows.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

namespace crewline::system {
namespace {

// Windows numbers these too, but its functions do not convert them.
constexpr UINT kUtf16Le = 1200;
constexpr UINT kUtf16Be = 1201;
constexpr UINT kUtf32Le = 12000;
constexpr UINT kUtf32Be = 12001;
constexpr UINT kAscii = 20127;

struct NamedPage {
  std::string_view name;
  UINT page;
};

/// Names in upper case, without punctuation. Of two rows, the first that the system has counts.
constexpr auto kNamedPages = std::to_array<NamedPage>(
    {{"UTF8", CP_UTF8},     {"UTF16", kUtf16Le},    {"UTF16LE", kUtf16Le},
     {"UTF16BE", kUtf16Be}, {"UCS2", kUtf16Le},     {"UTF32", kUtf32Le},
     {"UTF32LE", kUtf32Le}, {"UTF32BE", kUtf32Be},  {"ASCII", kAscii},
     {"USASCII", kAscii},   {"LATIN1", 28591},      {"LATIN2", 28592},
     {"LATIN5", 28599},     {"LATIN9", 28605},      {"ISO885911", 874},
     {"TIS620", 874},       {"KOI8R", 20866},       {"KOI8U", 21866},
     {"MACINTOSH", 10000},  {"MACCYRILLIC", 10007}, {"MACCENTRALEUROPE", 10029},
     {"SHIFTJIS", 932},     {"SJIS", 932},          {"WINDOWS31J", 932},
     {"EUCJP", 20932},      {"ISO2022JP", 50220},   {"GB18030", 54936},
     {"GB18030", 936},      {"GBK", 936},           {"GB2312", 936},
     {"EUCCN", 936},        {"BIG5", 950},          {"EUCKR", 949},
     {"UHC", 949},          {"ISO2022KR", 50225},   {"JOHAB", 1361}});

/// The bytes in a code unit of UTF-16 or UTF-32; 0 for any other page.
std::size_t unitOf(UINT page) {
  if (page == kUtf16Le || page == kUtf16Be) return 2;
  return page == kUtf32Le || page == kUtf32Be ? 4 : 0;
}

/// How far the byte at `place` in a code unit is shifted.
std::size_t shiftOf(UINT page, std::size_t place) {
  return 8 * (page == kUtf16Be || page == kUtf32Be ? unitOf(page) - 1 - place : place);
}

bool isUsablePage(UINT page) {
  // The lowest numbers stand for the user's own pages, which would differ between machines.
  return page > CP_THREAD_ACP && (unitOf(page) > 0 || IsValidCodePage(page));
}

std::optional<UINT> pageNamed(std::string_view spelling) {
  std::string name;
  for (const char letter : spelling) {
    if (letter == '-' || letter == '_') continue;
    name += letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  }
  for (const auto& [known, page] : kNamedPages) {
    if (name == known && isUsablePage(page)) return page;
  }
  for (const auto& [prefix, base] :
       {NamedPage{"WINDOWS", 0}, {"CP", 0}, {"IBM", 0}, {"MS", 0}, {"ISO8859", 28590}}) {
    if (!name.starts_with(prefix)) continue;
    const char* const end = name.data() + name.size();
    unsigned short number = 0;
    const auto [last, error] = std::from_chars(name.data() + prefix.size(), end, number);
    if (error == std::errc() && last == end && isUsablePage(base + number)) return base + number;
  }
  return std::nullopt;
}

/// Appends to `text` up to the first fault, and returns whether there was none.
bool decodeUnits(std::string_view bytes, UINT page, std::wstring& text) {
  const std::size_t unit = unitOf(page);
  const auto take = [&] {
    char32_t value = 0;
    for (std::size_t place = 0; place < unit; ++place) {
      value |= char32_t{static_cast<unsigned char>(bytes[place])} << shiftOf(page, place);
    }
    bytes.remove_prefix(unit);
    return value;
  };
  while (bytes.size() >= unit) {
    const char32_t value = take();
    if (value > 0x10FFFF) return false;
    if (value > 0xFFFF) {
      text += static_cast<wchar_t>(0xD800 + ((value - 0x10000) >> 10));
      text += static_cast<wchar_t>(0xDC00 + (value & 0x3FF));
    } else if (value < 0xD800 || value > 0xDFFF) {
      text += static_cast<wchar_t>(value);
    } else {
      const char32_t second = unit == 2 && bytes.size() >= unit ? take() : 0;
      if (!IS_SURROGATE_PAIR(value, second)) return false;
      text += {static_cast<wchar_t>(value), static_cast<wchar_t>(second)};
    }
  }
  return bytes.empty();
}

std::string encodeUnits(std::wstring_view text, UINT page) {
  const std::size_t unit = unitOf(page);
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    char32_t value = text[at];
    if (unit == 4 && IS_HIGH_SURROGATE(value)) {
      value = 0x10000 + ((value & 0x3FF) << 10) + (text[++at] & 0x3FF);
    }
    for (std::size_t place = 0; place < unit; ++place) {
      bytes += static_cast<char>(value >> shiftOf(page, place));
    }
  }
  return bytes;
}

/// Appends all of the bytes to `text`, or none.
bool decodeWhole(std::string_view bytes, UINT page, std::wstring& text) {
  if (bytes.empty()) return true;
  // Windows would drop the high bit.
  if (page == kAscii && std::ranges::any_of(bytes, [](char byte) { return (byte & 0x80) != 0; })) {
    return false;
  }
  const bool iso2022 = page / 10 == 5022;  // For these it refuses every flag.
  const DWORD flags = iso2022 ? 0 : MB_ERR_INVALID_CHARS;
  const int size = static_cast<int>(bytes.size());
  const int length = MultiByteToWideChar(page, flags, bytes.data(), size, nullptr, 0);
  if (length == 0) return false;
  text.resize(text.size() + length);
  MultiByteToWideChar(page, flags, bytes.data(), size, &text[text.size() - length], length);
  return true;
}

bool decodePage(std::string_view bytes, UINT page, std::wstring& text) {
  if (unitOf(page) > 0) return decodeUnits(bytes, page, text);
  if (decodeWhole(bytes, page, text)) return true;
  // Windows does not say where the fault lies, so take lines until one fails.
  for (std::size_t end; (end = bytes.find_first_of("\r\n")) != std::string_view::npos;) {
    if (!decodeWhole(bytes.substr(0, end + 1), page, text)) break;
    bytes.remove_prefix(end + 1);
  }
  return false;
}

/// Nothing if the page lacks one of the characters.
std::optional<std::string> encodePage(std::wstring_view text, UINT page) {
  if (unitOf(page) > 0) return encodeUnits(text, page);
  const auto convert = [&](char* into, int room) {
    return WideCharToMultiByte(page, 0, text.data(), static_cast<int>(text.size()), into, room,
                               nullptr, nullptr);
  };
  std::string bytes(convert(nullptr, 0), '\0');
  convert(bytes.data(), static_cast<int>(bytes.size()));
  if (page == CP_UTF8) return bytes;
  // Windows substitutes look-alikes, and the flag against that does not work for every page.
  std::wstring back;
  if (!decodeWhole(bytes, page, back) || back != text) return std::nullopt;
  return bytes;
}

}  // namespace

Conversion convertBytes(std::string_view bytes, const std::string& from, const std::string& to) {
  const std::optional<UINT> source = pageNamed(from);
  const std::optional<UINT> target = pageNamed(to);
  if (!source || !target) return {};
  std::wstring text;
  const bool whole = decodePage(bytes, *source, text);
  std::optional<std::string> converted = encodePage(text, *target);
  return {true, whole && converted, std::move(converted).value_or("")};
}

}  // namespace crewline::system
