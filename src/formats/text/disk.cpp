#include "formats/text/disk.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <array>
#include <memory>
#include <new>
#include <utility>

#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"
#include "system/files.hpp"

namespace crewline::formats {
namespace {

[[noreturn]] void failAsTooLarge(const std::string& path) {
  throw InputError(fmt::format("{}: larger than the limit of {} MiB", path, kLargestFile >> 20));
}

void requireWithinLimit(const std::string& path, std::size_t size) {
  if (size > kLargestFile) failAsTooLarge(path);
}

std::string gunzip(const std::string& path, std::string& packed) {
  constexpr int kGzipWrapper = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = packed.size();
  std::string bytes;
  for (std::array<char, 1 << 16> chunk;;) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError(fmt::format("{}: cannot unpack: {}", path,
                                   stream.msg != nullptr ? stream.msg : "the file is cut short"));
    }
    const std::size_t count = chunk.size() - stream.avail_out;
    requireWithinLimit(path, bytes.size() + count);
    bytes.append(chunk.data(), count);
    // Tapes and some archivers pad a file with zeros.
    if (status == Z_STREAM_END &&
        packed.find_first_not_of('\0', packed.size() - stream.avail_in) == std::string::npos)
      return bytes;
    if (status == Z_STREAM_END) inflateReset(&stream);  // Packed files can be joined end to end.
  }
}

}  // namespace

std::string extensionOf(std::string_view path) {
  const std::string_view name = system::fileNameOf(path);
  const std::size_t dot = name.rfind('.');
  return dot != std::string_view::npos ? lowerCase(name.substr(dot)) : "";
}

std::string inputExtensionOf(std::string_view path) {
  return extensionOf(extensionOf(path) == ".gz" ? path.substr(0, path.rfind('.')) : path);
}

Input inputOf(const std::string& path, std::string bytes, const ReadOptions& options) {
  requireWithinLimit(path, bytes.size());
  return {path, extensionOf(path) == ".gz" ? gunzip(path, bytes) : std::move(bytes), options};
}

Input loadFile(const std::string& path, const ReadOptions& options) {
  std::optional<std::string> bytes = system::readFile(path, kLargestFile);
  if (!bytes) failAsTooLarge(path);
  return inputOf(path, std::move(*bytes), options);
}

void saveFile(const std::string& path, std::string_view bytes) {
  system::replaceFile(path, bytes);
}

void requireSavable(const std::string& path) {
  system::requireReplaceable(path);
}

}  // namespace crewline::formats
