#include "formats/format.hpp"
#include "formats/tables/csv_writer.hpp"
#include "formats/tables/result_tables.hpp"
#include "formats/tables/xlsx_writer.hpp"

namespace crewline::formats {
namespace {

template <char separator>
Format delimitedFormat(const char* extension) {
  return {extension, nullptr, nullptr,
          [](const Project& project, const Result& result, const WarningHandler&) {
            return tables::writeCsv({tables::scheduleTable(project, result)}, separator);
          },
          [](const Project& project, const Tradeoff& curve, const WarningHandler&) {
            return tables::writeCsv({tables::curveTable(project, curve)}, separator);
          }};
}

Format workbookFormat() {
  return {".xlsx", nullptr, nullptr,
          [](const Project& project, const Result& result, const WarningHandler&) {
            return tables::writeWorkbook(tables::resultTables(project, result));
          },
          [](const Project& project, const Tradeoff& curve, const WarningHandler& warn) {
            return tables::writeWorkbook(tables::curveTables(project, curve, warn));
          }};
}

}  // namespace

std::vector<Format> tableFormats() {
  return {delimitedFormat<','>(".csv"), delimitedFormat<'\t'>(".tsv"), workbookFormat()};
}

}  // namespace crewline::formats
