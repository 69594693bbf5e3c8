#pragma once

#include <string>
#include <vector>

#include "crewline/files.hpp"

namespace crewline::formats {

/// A file to read. Messages about it begin with `path`.
struct Input {
  std::string path;
  std::string bytes;  ///< As stored, but for gzip; not yet decoded.
  ReadOptions options;

  void warn(const std::string& message) const {
    if (options.onWarning) options.onWarning(path + ": " + message);
  }
};

/// What Crewline can do with one extension; null where it cannot. Writers return the file's bytes
/// and never touch the disk. `warn` is never empty.
struct Format {
  std::string extension;  ///< In lower case, with its dot.
  Project (*read)(const Input& input) = nullptr;
  std::string (*writeProject)(const Project&, const WarningHandler& warn) = nullptr;
  std::string (*writeResult)(const Project&, const Result&, const WarningHandler& warn) = nullptr;
  std::string (*writeCurve)(const Project&, const Tradeoff&, const WarningHandler& warn) = nullptr;
  /// Throws UnsupportedError if `writeResult` can hold no schedule of this project at all.
  void (*requireFit)(const Project&) = nullptr;
  /// Its answers only list the schedule: they neither analyse it nor rewrite the source.
  bool listsOnly = false;
};

// Each family lists its formats in its own folder.
std::vector<Format> jsonFormats();
std::vector<Format> benchmarkFormats();
std::vector<Format> plannerFormats();
std::vector<Format> tableFormats();
/// The families above, together.
std::vector<Format> allFormats();

/// The bytes of a workbook for a planner to fill in.
std::string templateWorkbook();

}  // namespace crewline::formats
