#pragma once

#include <gtest/gtest.h>

#include <string>

#include "crewline/crewline.hpp"
#include "formats/text/disk.hpp"

namespace crewline::formats_test {

inline std::string fixturePath(const std::string& name) {
  return "tests/formats/fixtures/" + name;
}

inline std::string fixture(const std::string& name) {
  return formats::loadFile(fixturePath(name), {}).bytes;
}

/// The text with the first `old` replaced.
inline std::string edited(std::string text, const std::string& old, const std::string& fresh) {
  return text.replace(text.find(old), old.size(), fresh);
}

/// The message of the `Failure` that the action throws.
template <typename Failure = InputError, typename Action>
std::string refusalOf(Action action) {
  try {
    action();
  } catch (const Failure& error) {
    return error.what();
  }
  return "(no refusal)";
}

inline std::string refusalOf(const std::string& name, const std::string& bytes,
                             const ReadOptions& options = {}) {
  return refusalOf([&] { parse(name, bytes, options); });
}

}  // namespace crewline::formats_test

#define EXPECT_CONTAINS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)
