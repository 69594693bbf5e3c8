#include "crewline/errors.hpp"
#include "reading.hpp"

namespace crewline::test {
namespace {

std::string rolesIn(const TablePreview& table) {
  std::string roles;
  for (const TableColumn& column : table.columns) roles += column.letter + "=" + column.role + " ";
  return roles;
}

TEST(TablePreview, ShowsARefusedTableAndFollowsTheChoices) {
  const std::string table = "Outage\n\nKod,Foo,Bar,Baz\nA,3,9,\nB,2,7,A\nC,4,30,B\n";
  ASSERT_TRUE(mentions(refusalOf(table), "--column duration="));
  const TablePreview refused = previewTable("t.csv", table);
  ASSERT_EQ(refused.columns.size(), 4);
  EXPECT_EQ(refused.columns[2].heading, "Bar");
  EXPECT_EQ(refused.columns[3].cells, (std::vector<std::string>{"", "A", "B"}));
  EXPECT_EQ(
      rolesIn(previewTable("t.csv", table, {.columns = {{"duration", "C"}, {"ignore", "B"}}})),
      "A=id B=ignore C=duration D=predecessors ");
}

TEST(TablePreview, OtherFormatsHaveNoneAndADamagedWorkbookIsRefused) {
  EXPECT_TRUE(previewTable("t.json", "{}").columns.empty());
  EXPECT_THROW(previewTable("t.xlsx", "not a workbook"), InputError);
}

}  // namespace
}  // namespace crewline::test
