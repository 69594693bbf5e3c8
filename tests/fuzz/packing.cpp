#include "packing.hpp"

#include <zip.h>

#include <algorithm>
#include <string_view>

namespace crewline::fuzz {

std::string packedIfParts(const std::string& bytes) {
  if (!bytes.starts_with('\f')) return bytes;
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view part = rest.substr(1, rest.find('\f', 1) - 1);
    rest.remove_prefix(part.size() + 1);
    const std::string name(part.substr(0, part.find('\n')));
    const std::string_view text = part.substr(std::min(name.size() + 1, part.size()));
    zip_source_t* const source = zip_source_buffer(archive, text.data(), text.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), source, 0);
    if (index < 0) zip_source_free(source);
    if (index >= 0) zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
  }
  if (zip_close(archive) != 0) zip_discard(archive);

  std::string packed;
  if (zip_stat_t facts; zip_source_stat(memory, &facts) == 0 && zip_source_open(memory) == 0) {
    packed.resize(facts.size);
    zip_source_read(memory, packed.data(), packed.size());
    zip_source_close(memory);
  }
  zip_source_free(memory);
  return packed;
}

}  // namespace crewline::fuzz
