#include "formats/benchmark/patterson.hpp"
#include "formats/benchmark/progen_max.hpp"
#include "formats/benchmark/psplib.hpp"
#include "formats/format.hpp"

namespace crewline::formats {

std::vector<Format> benchmarkFormats() {
  return {{".sm", benchmark::readPsplib, benchmark::writeSingleMode},
          {".mm", benchmark::readPsplib, benchmark::writeMultiMode},
          {".rcp", benchmark::readPatterson, benchmark::writePatterson},
          {".sch", benchmark::readProgenMax, benchmark::writeProgenMax}};
}

}  // namespace crewline::formats
