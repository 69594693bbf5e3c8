#pragma once

#include <string>
#include <string_view>

namespace crewline::system {

struct Conversion {
  bool known = false;     ///< The system has both encodings.
  bool complete = false;  ///< Otherwise `bytes` ends in the line of the first fault.
  std::string bytes;
};

/// Takes the names that iconv gives to encodings. Never drops or substitutes a character.
Conversion convertBytes(std::string_view bytes, const std::string& from, const std::string& to);

}  // namespace crewline::system
