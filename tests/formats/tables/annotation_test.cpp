#include "crewline/errors.hpp"
#include "crewline/solve.hpp"
#include "formats/tables/grid/zip_package.hpp"
#include "formats/tables/layout/project_reader.hpp"
#include "formats/text/disk.hpp"
#include "reading.hpp"

namespace crewline::test {
namespace {

std::string annotated(const std::string& bytes, const std::string& name,
                      const std::string& output = "") {
  const Project project = readTable(bytes, {.capacities = {{"Crane", 1}}}, name).project;
  return serializeAnnotated(output.empty() ? name : output, project, solve(project));
}

/// Its first sheet, with a bar between the cells.
std::string cellsOf(const std::string& bytes, const std::string& name) {
  std::string text;
  const auto sheets = formats::tables::readSheets({name, bytes});
  for (const auto& row : sheets.front().rows) {
    for (const auto& cell : row.cells) text += cell.text + "|";
    text.back() = '\n';
  }
  return text;
}

constexpr const char* kPlan =
    "Outage plan\r\n"
    "ID;Duration;Start;Finish;Resource;Pred;Remark\r\n"
    "A;2d;2027-03-01;2027-03-02;Crane;;\"wet; \"\"cold\"\"\"\r\n"
    "B;1,5d;2027-03-01 08:00;2027-03-02 12:00;Crane;\r\n"
    "C;4d;2027-03-03;2027-03-08;;A;=1+1\r\n";

TEST(Annotation, ATextTableKeepsItsLinesAndGainsFourColumns) {
  const std::string text = annotated(kPlan, "t.csv");
  EXPECT_EQ(
      text,
      "Outage plan\r\n"
      "ID;Duration;Start;Finish;Resource;Pred;Remark;Crewline Start;Crewline Finish;Crewline Float "
      "(days);Crewline Moved (days)\r\n"
      "A;2d;2027-03-01;2027-03-02;Crane;;\"wet; \"\"cold\"\"\";2027-03-01 08:00;2027-03-02 "
      "17:00;0;0\r\n"
      "B;1,5d;2027-03-01 08:00;2027-03-02 12:00;Crane;;;2027-03-03 08:00;2027-03-04 12:00;2,5;2\r\n"
      "C;4d;2027-03-03;2027-03-08;;A;=1+1;2027-03-03 08:00;2027-03-08 17:00;0;0\r\n");
  EXPECT_EQ(readTable(text).project, readTable(kPlan).project);
  EXPECT_EQ(annotated(text, "t.csv"), text);
}

TEST(Annotation, ATextTableMayBecomeAWorkbook) {
  const std::string book = annotated(kPlan, "t.csv", "t.xlsx");
  EXPECT_EQ(readTable(book, {}, "t.xlsx").project, readTable(kPlan).project);
  EXPECT_TRUE(mentions(cellsOf(book, "t.xlsx"), "=1+1|2027-03-03"));
  EXPECT_EQ(cellsOf(annotated(book, "t.xlsx"), "t.xlsx"), cellsOf(book, "t.xlsx"));
}

std::string inlineCell(const std::string& place, const std::string& text) {
  return "<c r=\"" + place + R"(" t="inlineStr"><is><t>)" + text + "</t></is></c>";
}

Parts workbook(const std::string& lastDuration = R"(<c r="B3" s="1"><f>B2+1</f><v>3</v></c>)") {
  return {
      {"_rels/.rels",
       R"(<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/book.xml"/></Relationships>)"},
      {"xl/book.xml",
       R"(<workbook xmlns:r="r"><sheets><sheet name="Plan" r:id="s"/></sheets></workbook>)"},
      {"xl/_rels/book.xml.rels",
       R"(<Relationships><Relationship Id="s" Type="x/worksheet" Target="./one.xml"/><Relationship Id="u" Type="x/styles" Target="styles.xml"/></Relationships>)"},
      {"xl/styles.xml",
       R"(<styleSheet><cellXfs count="2"><xf/><xf fillId="7"/></cellXfs></styleSheet>)"},
      {"xl/vbaProject.bin", "macros"},
      {"xl/one.xml",
       R"(<worksheet><sheetData><row r="1">)" + inlineCell("A1", "ID") +
           inlineCell("B1", "Duration") + inlineCell("C1", "Resource") + R"(</row><row r="2">)" +
           inlineCell("A2", "A") + R"(<c r="B2"><v>2</v></c>)" + inlineCell("C2", "Crane") +
           R"(</row><row r="3">)" + inlineCell("A3", "B") + lastDuration +
           R"(</row></sheetData><mergeCells><mergeCell ref="C2:C3"/></mergeCells></worksheet>)"}};
}

TEST(Annotation, AWorkbookKeepsItsFormulasFormatsAndOtherParts) {
  const std::string book = annotated(zipped(workbook()), "t.xlsm");
  const formats::Input input{"t.xlsm", book};
  formats::tables::ZipPackage package(input);
  EXPECT_EQ(package.part("xl/vbaProject.bin"), "macros");
  EXPECT_TRUE(mentions(package.part("xl/one.xml").value_or(""), R"(<c r="B3" s="1"><f>B2+1</f>)"));
  EXPECT_TRUE(mentions(cellsOf(book, "t.xlsm"), "|5|"));  // The merged crane holds for both tasks.
  EXPECT_EQ(readTable(book, {}, "t.xlsm").project,
            readTable(zipped(workbook()), {}, "t.xlsm").project);
}

TEST(Workbooks, AFormulaThatWasNeverCalculatedIsNoZero) {
  EXPECT_TRUE(mentions(refusalOf(zipped(workbook(R"(<c r="B3"><f>B2+1</f></c>)")), {}, "t.xlsx"),
                       "formula"));
}

std::string openDocument() {
  const auto text = [](const std::string& words) {
    return "<table:table-cell><text:p>" + words + "</text:p></table:table-cell>";
  };
  const auto row = [](const std::string& cells) {
    return "<table:table-row>" + cells +
           R"(<table:table-cell table:number-columns-repeated="1000"/></table:table-row>)";
  };
  return zipped(
      {{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"},
       {"content.xml",
        R"(<office:document-content><office:automatic-styles/><office:body><office:spreadsheet><table:table table:name="Plan">)" +
            row(text("ID") + text("Duration") + text("Start") + text("Resource")) +
            row(text("A") +
                R"(<table:table-cell office:value-type="time" office:time-value="PT36H00M00S"/><table:table-cell office:value-type="date" office:date-value="2027-03-01"/>)" +
                text("Crane")) +
            R"(<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row></table:table></office:spreadsheet></office:body></office:document-content>)"}});
}

TEST(Annotation, AnOpenDocumentSheetIsReadAndWritten) {
  const Reading read = readTable(openDocument(), {}, "t.ods");
  EXPECT_EQ(read.hours("A"), 36);
  const std::string book = annotated(openDocument(), "t.ods");
  EXPECT_TRUE(mentions(cellsOf(book, "t.ods"), "Crane|2027-03-01 08:00|2027-03-05 12:00|0"));
  EXPECT_EQ(readTable(book, {}, "t.ods").project, read.project);
}

TEST(Annotation, NewColumnsOfAnOpenDocumentSheetAreWideEnoughBesideRepeatedOnes) {
  const std::string book = formats::loadFile("tests/formats/fixtures/template.ods", {}).bytes;
  const formats::Input written{"t.ods", annotated(book, "t.ods")};
  const std::string content = formats::tables::ZipPackage(written).part("content.xml").value_or("");
  EXPECT_NE(content.find(R"(table:style-name="crewline-column")"), std::string::npos);
}

TEST(Annotation, NeedsATableAndItsFormat) {
  EXPECT_THROW(requireAnnotatable("t.csv", Project{}), UnsupportedError);
  EXPECT_THROW(annotated(openDocument(), "t.ods", "t.csv"), UnsupportedError);
}

}  // namespace
}  // namespace crewline::test
