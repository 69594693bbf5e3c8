#include "system/code_pages.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace crewline::system {

Conversion convertBytes(std::string_view bytes, const std::string& from, const std::string& to) {
  // To iconv an empty name means the locale's encoding, and "//IGNORE" drops characters.
  if (from.empty() || from.find('/') != std::string::npos) return {};
  iconv_t handle = iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return {};
  const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);

  Conversion conversion{.known = true};
  char* next = const_cast<char*>(bytes.data());  // iconv only reads through it.
  std::size_t left = bytes.size();
  std::array<char, 16384> buffer;
  while (!conversion.complete) {
    // A last call without input releases a letter held back for a possible accent.
    const bool flushing = left == 0;
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool failed =
        iconv(handle, flushing ? nullptr : &next, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    conversion.bytes.append(buffer.data(), out);
    if (failed) break;
    conversion.complete = flushing;
  }
  return conversion;
}

}  // namespace crewline::system
