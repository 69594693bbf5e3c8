#pragma once

#include <string>
#include <string_view>

#include "formats/format.hpp"

namespace crewline::formats {

struct Encoding {
  std::string name = "UTF-8";  ///< As iconv knows it; UTF-16 and UTF-32 name their byte order.
  bool byteOrderMark = false;
};

struct Text {
  std::string utf8;  ///< Valid, without a byte-order mark or NUL. Line ends are as in the file.
  Encoding encoding;
};

struct EncodingHints {
  std::string declared;  ///< What the file says of itself, as in an XML declaration.
  std::string fallback = "WINDOWS-1252";  ///< For legacy text that gives too little to go on.
};

/// Takes the first that applies: a byte-order mark, the user's `encoding` option, the zero bytes
/// of UTF-16 or UTF-32, valid UTF-8, the declared encoding and a guess. Warns of any guess or
/// doubt. Throws InputError if the bytes are not text in that encoding.
Text decode(const Input& input, const EncodingHints& hints = {});

/// The inverse of `decode`. Throws UnsupportedError if the encoding lacks one of the characters.
std::string encode(std::string_view utf8, const Encoding& encoding);

}  // namespace crewline::formats
