#include <algorithm>

#include "crewline/errors.hpp"
#include "formats/format.hpp"
#include "formats/tables/layout/project_reader.hpp"
#include "formats/tables/writing/csv_writer.hpp"
#include "formats/tables/writing/project_tables.hpp"
#include "formats/tables/writing/result_tables.hpp"
#include "formats/tables/writing/xlsx_writer.hpp"

namespace crewline::formats {
namespace {

template <char separator>
Format delimitedFormat(const char* extension) {
  return {extension,
          tables::readProject,
          [](const Project& project, const WarningHandler& warn) {
            std::vector<tables::Table> all = tables::projectTables(project, warn);
            // Settings have no headings, and are looked for above the first table.
            if (all.back().headings.empty()) std::rotate(all.begin(), all.end() - 1, all.end());
            return tables::writeCsv(all, separator);
          },
          [](const Project& project, const Result& result, const WarningHandler&) {
            if (!result.objective) throw UnsupportedError("there is no schedule to write");
            return tables::writeCsv({tables::scheduleTable(project, result)}, separator);
          },
          [](const Project& project, const Tradeoff& curve, const WarningHandler&) {
            return tables::writeCsv({tables::curveTable(project, curve)}, separator);
          },
          nullptr,
          true};
}

Format workbookFormat() {
  return {".xlsx", tables::readProject,
          [](const Project& project, const WarningHandler& warn) {
            return tables::writeWorkbook(tables::projectTables(project, warn));
          },
          [](const Project& project, const Result& result, const WarningHandler&) {
            return tables::writeWorkbook(tables::resultTables(project, result));
          },
          [](const Project& project, const Tradeoff& curve, const WarningHandler& warn) {
            return tables::writeWorkbook(tables::curveTables(project, curve, warn));
          }};
}

}  // namespace

std::vector<Format> tableFormats() {
  return {delimitedFormat<','>(".csv"),
          delimitedFormat<'\t'>(".tsv"),
          workbookFormat(),
          {".xlsm", tables::readProject},
          {".ods", tables::readProject}};
}

}  // namespace crewline::formats
