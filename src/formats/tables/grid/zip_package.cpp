#include "formats/tables/grid/zip_package.hpp"

#include <zip.h>

#include <algorithm>
#include <array>

#include <tuple>
#include "crewline/errors.hpp"
#include "formats/text/strings.hpp"

namespace crewline::formats::tables {

namespace {

zip_int64_t locate(zip* archive, std::string name) {
  const zip_int64_t index = zip_name_locate(archive, name.c_str(), ZIP_FL_NOCASE);
  std::ranges::replace(name, '/', '\\');
  return index >= 0 ? index : zip_name_locate(archive, name.c_str(), ZIP_FL_NOCASE);
}

}  // namespace

ZipPackage::ZipPackage(const Input& input) : path_(input.path), archive_(nullptr, zip_discard) {
  if (input.bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(path_ +
                     ": this workbook has a password or is in the old .xls format; save it as "
                     ".xlsx without a password");
  }
  if (!input.bytes.starts_with("PK")) {
    throw InputError(path_ + (input.bytes.empty()
                                  ? ": the file is empty"
                                  : ": this is not a workbook; if it is text, name it .csv"));
  }
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source =
      zip_source_buffer_create(input.bytes.data(), input.bytes.size(), 0, &error);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  if (!archive_) {
    zip_source_free(source);  // The archive owns it only once it is open.
    throw InputError(path_ + ": the workbook is damaged or cut short (" + cause + ")");
  }
}

std::optional<std::string> ZipPackage::part(const std::string& name) {
  // The size that the archive states may be false, so the bytes are counted as they come.
  std::string bytes;
  const bool found = unpack(name, [&](std::string_view block) {
    spend(std::ssize(block));
    bytes += block;
  });
  return found ? std::optional(std::move(bytes)) : std::nullopt;
}

bool ZipPackage::endsWith(const std::string& name, std::string_view end) {
  std::string last;
  unpack(name, [&](std::string_view block) {
    last += block;
    last.erase(0, last.size() - std::min(last.size(), end.size()));
  });
  return last == end;
}

bool ZipPackage::unpack(const std::string& name,
                        const std::function<void(std::string_view)>& take) {
  const zip_int64_t index = locate(archive_.get(), name);
  if (index < 0) return false;

  const std::string failure =
      path_ + ": cannot unpack the workbook's part " + inQuotes(name) + ": ";
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen_index(archive_.get(), index, 0), zip_fclose);
  if (!file) throw InputError(failure + zip_strerror(archive_.get()));
  std::array<char, 1 << 14> block{};
  while (const zip_int64_t count = zip_fread(file.get(), block.data(), block.size())) {
    if (count < 0) throw InputError(failure + zip_file_strerror(file.get()));
    take({block.data(), static_cast<std::size_t>(count)});
  }
  return true;
}

std::string ZipPackage::withParts(const std::string& archive,
                                  const std::map<std::string, std::string>& parts) {
  const auto require = [](bool done) {
    if (!done) throw OutputError("cannot pack the workbook");
  };
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> source(
      zip_source_buffer_create(archive.data(), archive.size(), 0, nullptr), zip_source_free);
  require(source != nullptr);
  std::unique_ptr<zip, void (*)(zip*)> opened(zip_open_from_source(source.get(), 0, nullptr),
                                              zip_discard);
  require(opened != nullptr);
  zip_source_keep(source.get());
  for (const auto& [name, bytes] : parts) {
    const zip_int64_t index = locate(opened.get(), name);
    zip_source_t* part = zip_source_buffer(opened.get(), bytes.data(), bytes.size(), 0);
    const bool replaced =
        index >= 0 && part != nullptr && zip_file_replace(opened.get(), index, part, 0) == 0;
    if (!replaced) zip_source_free(part);
    require(replaced);
  }
  require(zip_close(opened.get()) == 0);
  std::ignore = opened.release();
  require(zip_source_open(source.get()) == 0);
  std::string packed;
  std::array<char, 1 << 14> block{};
  while (const zip_int64_t count = zip_source_read(source.get(), block.data(), block.size())) {
    require(count > 0);
    packed.append(block.data(), count);
  }
  zip_source_close(source.get());
  return packed;
}

void ZipPackage::spend(std::int64_t bytes) {
  unpacked_ += bytes;
  if (unpacked_ > kMaxUnpackedBytes) {
    throw InputError(path_ + ": the workbook unpacks to more than the limit of " +
                     std::to_string(kMaxUnpackedBytes >> 20) + " MiB");
  }
}

}  // namespace crewline::formats::tables
