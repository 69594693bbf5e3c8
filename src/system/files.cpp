#include "system/files.hpp"

#include <cstdio>
#include <fstream>
#include <sstream>
#include <utility>

#include "crewline/errors.hpp"

namespace crewline::system {

void replaceFile(const std::string& path, std::string_view bytes) {
  replaceFileInPieces(path, [&] { return std::exchange(bytes, {}); });
}

ScratchFile::~ScratchFile() {
  std::remove(path_.c_str());
}

std::string ScratchFile::bytes() const {
  std::ostringstream bytes;
  bytes << std::ifstream(path_, std::ios::binary).rdbuf();
  if (!bytes) throw OutputError("cannot read back the temporary file " + path_);
  return bytes.str();
}

}  // namespace crewline::system
