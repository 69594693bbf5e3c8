#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

/// What differs between systems. `posix/` and `windows/` each define all of it. Paths are UTF-8.
namespace crewline::system {

/// The characters that can end the name of a folder.
#ifdef _WIN32
constexpr std::string_view kPathSeparators = "/\\:";
#else
constexpr std::string_view kPathSeparators = "/";
#endif

/// Without its folders.
inline std::string_view fileNameOf(std::string_view path) {
  return path.substr(path.find_last_of(kPathSeparators) + 1);
}

/// The bytes of a file or pipe, or nothing if there are more than `most`. Throws InputError.
std::optional<std::string> readFile(const std::string& path, std::size_t most);

/// Replaces the file in one step, or throws OutputError and leaves it as it was.
void replaceFile(const std::string& path, std::string_view bytes);
/// The same for more than should be held in memory: `next` gives pieces until one is empty.
void replaceFileInPieces(const std::string& path, const std::function<std::string_view()>& next);
/// Throws OutputError unless `replaceFile` could begin. Leaves nothing behind.
void requireReplaceable(const std::string& path);

/// An empty temporary file, for a library that writes only to a named one. Its names are in the
/// encoding that `fopen` expects, which on Windows need not be UTF-8.
class ScratchFile {
 public:
  /// Throws OutputError.
  ScratchFile();
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile();

  char* folder() { return folder_.data(); }
  [[nodiscard]] const char* path() const { return path_.c_str(); }
  /// Throws OutputError if the file is still empty.
  [[nodiscard]] std::string bytes() const;

 private:
  std::string folder_;
  std::string path_;
};

}  // namespace crewline::system
