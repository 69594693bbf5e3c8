#include "system/files.hpp"

#include <cstdio>
#include <fstream>
#include <sstream>

#include "crewline/errors.hpp"

namespace crewline::system {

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
