#pragma once

#include <filesystem>
#include <random>
#include <string>

namespace crewline::test {

/// An empty folder that is removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    do {
      folder_ = std::filesystem::temp_directory_path() /
                ("crewline-" + std::to_string(std::random_device()()));
    } while (!std::filesystem::create_directory(folder_));
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  /// For the standard library, which on Windows does not take a plain string as UTF-8.
  [[nodiscard]] std::filesystem::path native(const std::string& name) const {
    return folder_ / std::u8string(name.begin(), name.end());
  }
  /// In UTF-8.
  [[nodiscard]] std::string path(const std::string& name) const { return native(name).string(); }
  [[nodiscard]] auto fileCount() const {
    return std::distance(std::filesystem::directory_iterator(folder_), {});
  }

 private:
  std::filesystem::path folder_;
};

}  // namespace crewline::test
