#include "crewline/errors.hpp"
#include "crewline/files.hpp"
#include "formats/disk.hpp"

namespace crewline {

void writeTemplate(const std::string& path) {
  if (formats::extensionOf(path) != ".xlsx") {
    throw UnsupportedError(path + ": the template is a workbook, so its name must end in .xlsx");
  }
  formats::saveFile(path, formats::templateWorkbook());
}

}  // namespace crewline
