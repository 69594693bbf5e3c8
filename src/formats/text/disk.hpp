#pragma once

#include <string>
#include <string_view>

#include "formats/format.hpp"

namespace crewline::formats {

/// The most that a file may hold, packed or unpacked.
constexpr std::size_t kLargestFile = std::size_t{256} << 20;

/// In lower case, with its dot; empty if there is none.
std::string extensionOf(std::string_view path);
/// The extension that names an input's format: the one before ".gz", if that is last.
std::string inputExtensionOf(std::string_view path);

/// Unpacks the bytes if the path ends in ".gz". Throws InputError if they are damaged or too many.
Input inputOf(const std::string& path, std::string bytes, const ReadOptions& options);
/// The same for a file, which may be a pipe.
Input loadFile(const std::string& path, const ReadOptions& options);

/// Replaces the file in one step, or throws OutputError and leaves it as it was.
void saveFile(const std::string& path, std::string_view bytes);
/// Throws OutputError unless `saveFile` could begin. Leaves nothing behind.
void requireSavable(const std::string& path);

}  // namespace crewline::formats
