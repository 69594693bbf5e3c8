#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <thread>

#include "crewline/errors.hpp"
#include "support/temporary_folder.hpp"
#include "system/code_pages.hpp"
#include "system/files.hpp"
#include "system/threads.hpp"

#ifdef _WIN32
#include <windows.h>
#endif

namespace crewline::system {
namespace {

namespace fs = std::filesystem;

class Disk : public ::testing::Test, public test::TemporaryFolder {};

TEST_F(Disk, KeepsNamesInAnyScriptAndEveryByte) {
  const std::string name = "Kesselprüfung 溶接 🔧.csv";
  const std::string bytes("a\r\nb\n\x1A\0c", 8);
  replaceFile(path(name), "earlier, and longer");
  replaceFile(path(name), bytes);
  EXPECT_EQ(readFile(path(name), 8), bytes);
  EXPECT_EQ(readFile(path(name), 7), std::nullopt);
  EXPECT_EQ(fs::directory_iterator(native(""))->path().filename(),
            fs::path(u8"Kesselprüfung 溶接 🔧.csv"));
  EXPECT_EQ(fileCount(), 1);
}

TEST_F(Disk, PiecesReplaceAFileOnlyOnceAllHaveCome) {
  int count = 0;
  replaceFileInPieces(path("long"), [&] { return ++count <= 3 ? "ab" : ""; });
  EXPECT_EQ(readFile(path("long"), 99), "ababab");
  const auto failing = [&] { return ++count < 7 ? "cd" : throw std::bad_alloc(); };
  EXPECT_THROW(replaceFileInPieces(path("long"), failing), std::bad_alloc);
  EXPECT_EQ(readFile(path("long"), 99), "ababab");
  EXPECT_EQ(fileCount(), 1);
}

TEST_F(Disk, TakesPathsOfOver260Characters) {
  const std::string name = path(std::string(245, 'n') + ".json");
  replaceFile(name, "first");
  replaceFile(name, "second");
  EXPECT_EQ(readFile(name, 99), "second");
}

#ifdef _WIN32
TEST_F(Disk, AFileThatExcelHoldsCanBeReadButNotReplaced) {
  const std::string name = path("plan.xlsx");
  replaceFile(name, "earlier");
  HANDLE excel = CreateFileW(native("plan.xlsx").c_str(), GENERIC_READ | GENERIC_WRITE,
                             FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr);
  ASSERT_NE(excel, INVALID_HANDLE_VALUE);
  EXPECT_THROW(requireReplaceable(name), OutputError);
  EXPECT_THROW(replaceFile(name, "later"), OutputError);
  EXPECT_EQ(readFile(name, 99), "earlier");
  CloseHandle(excel);
  replaceFile(name, "later");
  EXPECT_EQ(readFile(name, 99), "later");
  EXPECT_EQ(fileCount(), 1);
}

TEST(Paths, BackslashesAndDrivesEndFolders) {
  EXPECT_EQ(fileNameOf(R"(C:\plans/v1.2\plan)"), "plan");
  EXPECT_EQ(fileNameOf("C:plan.xer"), "plan.xer");
}
#else
TEST(Paths, OnlySlashesEndFolders) {
  EXPECT_EQ(fileNameOf(R"(plans/a\b:c)"), R"(a\b:c)");
}
#endif

TEST(Scratch, FilesAreDistinctAndGoAway) {
  std::string name;
  {
    const ScratchFile first;
    const ScratchFile second;
    name = first.path();
    std::ofstream(first.path()) << "first";
    std::ofstream(second.path()) << "second";
    EXPECT_EQ(first.bytes(), "first");
  }
  EXPECT_FALSE(std::ifstream(name).is_open());
}

TEST(CodePages, KnownBytesGoBothWays) {
  const std::vector<std::array<std::string, 3>> samples{
      {"windows-1252", "€é", "\x80\xE9"},
      {"ISO-8859-2", "ł", "\xB3"},
      {"iso-8859-15", "€", "\xA4"},
      {"latin1", "é", "\xE9"},
      {"CP1251", "Я", "\xDF"},
      {"KOI8-R", "Я", "\xF1"},
      {"IBM866", "Я", "\x9F"},
      {"Shift_JIS", "溶", "\x97\x6E"},
      {"EUC-JP", "溶", "\xCD\xCF"},
      {"GB18030", "一", "\xD2\xBB"},
      {"BIG5", "一", "\xA4\x40"},
      {"UHC", "가", "\xB0\xA1"},
      {"TIS-620", "ก", "\xA1"},
      {"UTF-16BE", "🔧", "\xD8\x3D\xDD\x27"},
      {"UTF-32LE", "🔧", std::string("\x27\xF5\x01\0", 4)}};
  for (const auto& [name, utf8, bytes] : samples) {
    EXPECT_EQ(convertBytes(bytes, name, "UTF-8").bytes, utf8) << name;
    EXPECT_EQ(convertBytes(utf8, "UTF-8", name).bytes, bytes) << name;
  }
}

TEST(CodePages, NothingIsSubstituted) {
  EXPECT_FALSE(convertBytes("ł", "UTF-8", "WINDOWS-1252").complete);
  EXPECT_FALSE(convertBytes("\xE9", "US-ASCII", "UTF-8").complete);
  EXPECT_FALSE(convertBytes("\xD8\x3D\x30\x42", "UTF-16BE", "UTF-8").complete);
  const Conversion cut = convertBytes("a\nb\n\x97\nc", "CP932", "UTF-8");
  EXPECT_FALSE(cut.complete);
  EXPECT_EQ(cut.bytes, "a\nb\n");
  for (const char* name : {"", "CP0", "CP", "WINDOWS-1252//IGNORE"}) {
    EXPECT_FALSE(convertBytes("a", name, "UTF-8").known) << name;
  }
}

TEST(Cores, AreAmongTheMachines) {
  EXPECT_GE(usableCores(), 1);
  EXPECT_LE(usableCores(), std::thread::hardware_concurrency());
}

}  // namespace
}  // namespace crewline::system
