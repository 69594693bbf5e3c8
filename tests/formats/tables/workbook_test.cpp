#include "crewline/solve.hpp"
#include "formats/format.hpp"
#include "reading.hpp"
#include "support/shared_data.hpp"

namespace crewline::test {
namespace {

/// Columns A to D are ID, Name, Duration and Start. Styles 1 to 4 are a date, a length of time, a
/// number of days and an indent. Every element has a namespace prefix.
Parts workbookParts(const std::string& rows, const std::string& properties = "",
                    const std::string& lastString = "") {
  return {
      {"_rels/.rels",
       R"(<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/xl/book.xml"/></Relationships>)"},
      {"xl/book.xml", R"(<x:workbook xmlns:x="m" xmlns:q="r">)" + properties +
                          R"(<x:sheets><x:sheet name="Plan" q:id="s"/></x:sheets></x:workbook>)"},
      {"xl/_rels/book.xml.rels",
       R"(<Relationships><Relationship Id="s" Type="x/worksheet" Target="one.xml"/>)"
       R"(<Relationship Id="t" Type="x/sharedStrings" Target="/xl/text.xml"/>)"
       R"(<Relationship Id="u" Type="x/styles" Target="styles.xml"/></Relationships>)"},
      {"xl/text.xml",
       "<x:sst><x:si><x:t>ID</x:t></x:si><x:si><x:t>Name</x:t></x:si><x:si><x:t>Duration</x:t></"
       "x:si>"
       "<x:si><x:t>Start</x:t></x:si><x:si><x:r><x:t>Dig</x:t></x:r><x:r><x:t> </x:t></x:r>"
       "<x:r><x:t>deep_x000A_er</x:t></x:r><x:rPh><x:t>guide</x:t></x:rPh></x:si><x:si><x:t>" +
           lastString + "</x:t></x:si></x:sst>"},
      {"xl/styles.xml",
       R"(<x:styleSheet><x:numFmts><x:numFmt numFmtId="164" formatCode="[h]:mm"/>)"
       R"(<x:numFmt numFmtId="165" formatCode="0.0 &quot;hours&quot;"/></x:numFmts><x:cellXfs><x:xf/>)"
       R"(<x:xf numFmtId="14"/><x:xf numFmtId="164"/><x:xf numFmtId="165"/>)"
       R"(<x:xf><x:alignment indent="1"/></x:xf></x:cellXfs></x:styleSheet>)"},
      {"xl/one.xml",
       R"(<x:worksheet><x:sheetData><x:row><x:c t="s"><x:v>0</x:v></x:c><x:c t="s"><x:v>1</x:v></x:c>)"
       R"(<x:c t="s"><x:v>2</x:v></x:c><x:c t="s"><x:v>3</x:v></x:c></x:row>)" +
           rows + "</x:sheetData></x:worksheet>"},
  };
}

Reading readRows(const std::string& rows, const std::string& properties = "") {
  return readTable(zipped(workbookParts(rows, properties)), {}, "t.xlsx");
}

std::string refusalOfBook(const std::string& bytes) {
  return refusalOf(bytes, {}, "t.xlsx");
}

TEST(Workbooks, StringsFormulasAndFormats) {
  const Reading read = readRows(
      R"(<row><c><v>1</v></c><c t="s"><v>4</v></c><c s="2"><v>1.5</v></c></row>)"
      R"(<row><c t="str"><f>"b"</f><v>b</v></c><c t="inlineStr"><is><t>a&amp;b</t></is></c><c><f>1+1</f><v>2</v></c></row>)"
      R"(<row r="1048576"><c r="A1048576"><v>3.0000000000000004</v></c><c r="C1048576" s="3"><v>1.125</v></c>)"
      R"(<c r="XFD1048576"><v>7</v></c></row>)");
  EXPECT_EQ(read.task("1").name, "Dig deep\ner");
  EXPECT_EQ(read.hours("1"), 36);
  EXPECT_EQ(read.task("b").name, "a&b");
  EXPECT_EQ(read.hours("b"), 16);
  EXPECT_EQ(read.hours("3"), 1.125);
  EXPECT_TRUE(mentions(read.warnings, "column XFD"));
}

TEST(Workbooks, BothDateSystems) {
  const auto row = [](const std::string& serial) {
    return R"(<row><c><v>1</v></c><c/><c><v>1</v></c><c s="1"><v>)" + serial + "</v></c></row>";
  };
  EXPECT_EQ(readRows(row("46450.4375")).date(0), "2027-03-04 10:30");
  EXPECT_EQ(readRows(row("44988"), R"(<x:workbookPr date1904="1"/>)").date(0), "2027-03-04 08:00");
}

TEST(Workbooks, IndentedCellsMakeAnOutline) {
  const Reading read = readRows(
      R"(<row><c><v>1</v></c><c t="s"><v>0</v></c></row><row><c><v>2</v></c><c t="s" s="4"><v>4</v></c><c><v>1</v></c></row>)");
  EXPECT_EQ(read.outline(), "2<1");
}

TEST(Workbooks, BadCellsAreRefused) {
  for (const auto& [cell, message] : std::vector<std::pair<std::string, std::string>>{
           {"<c><f>A1*2</f></c>",
            R"(sheet "Plan", row 2, "Duration": the formula "=A1*2" has no stored value)"},
           {R"(<c t="e"><v>#REF!</v></c>)", R"(the formula gives "#REF!")"},
           {R"(<c s="1"><v>46450</v></c>)", "is not a length of time"},
           {R"(<c t="s"><v>99</v></c>)", "a text that is missing"},
           {R"(<c r="ZZZZZZZZZZ2"/>)", "outside the sheet"},
           {R"(</row><row r="99999999999">)", "outside the sheet"},
           {"<c><v>1&#0;0</v></c>", "a reference to character 0"},
           {"<c>", R"(part "xl/one.xml": not well-formed)"}}) {
    EXPECT_TRUE(
        mentions(refusalOfBook(zipped(workbookParts("<row><c><v>1</v></c><c/>" + cell + "</row>"))),
                 message));
  }
}

TEST(Workbooks, TextInPiecesIsReadWhole) {
  EXPECT_EQ(
      readRows(R"(<row><c><v>1</v></c><c/><c s="3"><v>1<![CDATA[2]]></v></c></row>)").hours("1"),
      12);
}

TEST(Workbooks, BadPartsAreRefused) {
  Parts parts = workbookParts("");
  parts["xl/one.xml"] = "<other/>";
  EXPECT_TRUE(mentions(refusalOfBook(zipped(parts)), "is not a worksheet"));
  parts["xl/text.xml"].insert(0, R"(<!DOCTYPE a [<!ENTITY e SYSTEM "README.md">]>)");
  EXPECT_TRUE(mentions(refusalOfBook(zipped(parts)), "never expanded"));
  const std::string changed = zipped(workbookParts("", "", "sound"));
  EXPECT_TRUE(
      mentions(refusalOfBook(std::string(changed).replace(changed.find("sound"), 1, "r")), "CRC"));
}

TEST(Workbooks, OtherFilesAreRefusedWithTheirTrueKind) {
  EXPECT_TRUE(mentions(refusalOfBook("ID,Duration\n"), "name it .csv"));
  EXPECT_TRUE(mentions(refusalOfBook("\xD0\xCF\x11\xE0"), "password"));
  EXPECT_TRUE(mentions(refusalOfBook(zipped({{"content.xml", "<a/>"}})), "not an .xlsx workbook"));
  EXPECT_TRUE(mentions(refusalOfBook(formats::templateWorkbook().substr(0, 2000)), "cut short"));
  EXPECT_TRUE(mentions(refusalOf(formats::templateWorkbook()), "name it .xlsx"));
}

TEST(Workbooks, ASharedStringCannotMultiplyPastTheLimit) {
  std::string row = "<row>";
  for (int cell = 0; cell < 300; ++cell) row += R"(<c t="s"><v>5</v></c>)";
  const Parts parts = workbookParts(row + "</row>", "", std::string(1 << 20, 'a'));
  EXPECT_TRUE(mentions(refusalOfBook(zipped(parts)), "limit of 256 MiB"));
}

TEST(Workbooks, TheTemplateSolvesAsItIs) {
  const Reading read = readTable(formats::templateWorkbook(), {}, "t.xlsx");
  EXPECT_EQ(read.project.name, "Pump overhaul");
  EXPECT_EQ(read.task("6").modes.size(), 2U);
  EXPECT_EQ(read.warnings, "");
  EXPECT_TRUE(
      solve(read.project, {.engine = "heuristic", .threads = 1, .workLimit = 0.05}).makespan);
}

TEST(Workbooks, TheExampleSolves) {
  const Project project = read("examples/compressor.csv");
  EXPECT_EQ(project.tasks.size(), 14U);
  EXPECT_TRUE(solve(project, {.engine = "heuristic", .threads = 1, .workLimit = 0.05}).makespan);
}

TEST(Workbooks, AMacrosExportFromMicrosoftProject) {
  SKIP_WITHOUT_SHARED_DATA();
  const Reading book{read(sharedFile("planner/tables/msproject-macro-export-ru-locale.xlsx"))};
  EXPECT_EQ(book.project.tasks.size(), 34U);
  EXPECT_EQ(book.project.groups.size(), 14U);
  EXPECT_EQ(book.date(0), "2022-01-01 00:00");
  EXPECT_EQ(book.hours("33"), 96);
  EXPECT_EQ(book.task("44").group, "43");
  EXPECT_EQ(book.crew("40"), (std::map<std::string, double>{{"Analyst 1 (diff. Calendar)", 1}}));
  EXPECT_EQ(book.project.resources.front().cost, 55);
  EXPECT_TRUE(mentions(book.links(), "38 FS 40; 39 FS 40"));
}

TEST(Workbooks, AnExportWithThreeSheets) {
  SKIP_WITHOUT_SHARED_DATA();
  const Reading book{read(sharedFile("planner/tables/aspose-task-resource-sheets.xlsx"))};
  EXPECT_EQ(book.outline(), "5<1 2<1 3<1 4<1 6<5 7<5 8<1 9<1 10<1");
  EXPECT_EQ(book.date(0), "2000-06-08 08:00");
  EXPECT_EQ(book.links(), "3 FS 4; 4 FS 6; 4 FS 7; 6 FS 8; 7 FS 8; 8 FS 9; 9 FS 10");
  EXPECT_EQ(book.project.resources.size(), 5U);
}

}  // namespace
}  // namespace crewline::test
