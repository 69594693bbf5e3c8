#pragma once

#include <string>
#include <string_view>

namespace crewline::formats {

/// Changes ASCII letters only, whatever the locale.
std::string lowerCase(std::string_view text);

/// Without ASCII white space at either end.
std::string_view trimmed(std::string_view text);

/// A user's text for a message: in double quotes, on one line, and cut if it is long.
std::string inQuotes(std::string_view text);

/// The line, counted from 1, that holds a byte. Lines end with LF, CRLF or CR.
std::size_t lineAt(std::string_view text, std::size_t offset);

}  // namespace crewline::formats
