#pragma once

#include <string>

#include "formats/format.hpp"

namespace crewline::api {

/// The format that reads a project from this path. Throws InputError, listing those that do.
formats::Format readerFor(const std::string& path);

/// The format that writes this content to this path. Throws UnsupportedError, listing those that
/// do.
formats::Format writerFor(const std::string& path, Content content);

}  // namespace crewline::api
