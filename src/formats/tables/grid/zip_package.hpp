#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <map>
#include "formats/format.hpp"

struct zip;

namespace crewline::formats::tables {

/// The zip archive that holds a workbook's parts. It must not outlive its input.
class ZipPackage {
 public:
  static constexpr std::int64_t kMaxUnpackedBytes = std::int64_t{256} << 20;

  /// Throws InputError, saying what the file is instead, unless it is a zip archive.
  explicit ZipPackage(const Input& input);

  /// Nothing if there is no such part. Throws InputError for a damaged one.
  std::optional<std::string> part(const std::string& name);

  /// Whether there is such a part and it ends with these bytes. It may be of any size.
  bool endsWith(const std::string& name, std::string_view end);

  /// The archive with these parts replaced. Throws OutputError.
  [[nodiscard]] static std::string withParts(const std::string& archive,
                                             const std::map<std::string, std::string>& parts);
  /// Counts bytes against kMaxUnpackedBytes, and throws InputError past it.
  void spend(std::int64_t bytes);

 private:
  /// Hands over a part block by block; false if there is none.
  bool unpack(const std::string& name, const std::function<void(std::string_view)>& take);

  std::string path_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::int64_t unpacked_ = 0;
};

}  // namespace crewline::formats::tables
