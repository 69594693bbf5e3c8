#include <gtest/gtest.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>

#include "support/temporary_folder.hpp"
#include "system.hpp"

#ifdef _WIN32
#include <windows.h>
#endif

namespace crewline::app {
namespace {

TEST(Browser, IsAskedOnlyForWebAddresses) {
  EXPECT_FALSE(openInBrowser("--version"));
  EXPECT_FALSE(openInBrowser("examples/boiler.json"));
}

#ifdef _WIN32
/// Runs the test of that name in a process with a new console, and returns its exit status.
DWORD statusOnNewConsole(const std::wstring& shell, const std::wstring& test) {
  std::wstring program(MAX_PATH, L'\0');
  program.resize(GetModuleFileNameW(nullptr, program.data(), MAX_PATH));
  std::wstring line = shell + L'"' + program +
                      L"\" --gtest_also_run_disabled_tests --gtest_filter=Child.DISABLED_" + test;
  STARTUPINFOW start{.cb = sizeof start};
  PROCESS_INFORMATION child{};
  if (!CreateProcessW(nullptr, line.data(), nullptr, nullptr, FALSE, CREATE_NO_WINDOW, nullptr,
                      nullptr, &start, &child)) {
    return GetLastError();
  }
  WaitForSingleObject(child.hProcess, INFINITE);
  DWORD status = 0;
  GetExitCodeProcess(child.hProcess, &status);
  CloseHandle(child.hThread);
  CloseHandle(child.hProcess);
  return status;
}

// These are disabled so that they run only in the processes that the tests below start.
TEST(Child, DISABLED_IsFromDesktop) {
  EXPECT_TRUE(startedFromDesktop());
}

TEST(Child, DISABLED_IsFromShell) {
  EXPECT_TRUE(errorsGoToTerminal());
  EXPECT_FALSE(startedFromDesktop());
}

TEST(Child, DISABLED_RewritesALine) {
  rewriteLine("a much longer line");
  rewriteLine("Prüfung Я");
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  ASSERT_TRUE(GetConsoleScreenBufferInfo(console, &screen));
  std::wstring line(12, L'\0');
  DWORD count = 0;
  ReadConsoleOutputCharacterW(console, line.data(), line.size(), {0, screen.dwCursorPosition.Y},
                              &count);
  EXPECT_EQ(line, L"Prüfung Я   ");
}

TEST(Desktop, StartsAProgramAloneOnItsConsole) {
  EXPECT_EQ(statusOnNewConsole(L"", L"IsFromDesktop"), 0);
  EXPECT_EQ(statusOnNewConsole(L"cmd /c ", L"IsFromShell"), 0);
  EXPECT_EQ(statusOnNewConsole(L"cmd /c ", L"IsFromDesktop"), 1);
}

TEST(Console, ShowsAnyScriptAndClearsTheRestOfALine) {
  EXPECT_EQ(statusOnNewConsole(L"", L"RewritesALine"), 0);
}
#else
TEST(Browser, GetsTheAddressAsOneWord) {
  const test::TemporaryFolder folder;
  const std::string url = "http://127.0.0.1:1/a b?c=$HOME&d='e'";
  const std::string usual = std::getenv("PATH");
  setenv("PATH", folder.path("").c_str(), 1);
  EXPECT_FALSE(openInBrowser(url));

  const std::string opener = folder.path("xdg-open");
  std::ofstream(opener) << "#!/bin/sh\necho \"$# $1\" >\"$0.log\"\n";
  std::filesystem::permissions(opener, std::filesystem::perms::owner_all);
  EXPECT_TRUE(openInBrowser(url));
  setenv("PATH", usual.c_str(), 1);

  std::string seen;
  for (int wait = 0; wait < 3000 && seen.empty(); ++wait) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    std::ifstream log(opener + ".log");
    std::getline(log, seen);
  }
  EXPECT_EQ(seen, "1 " + url);
}
#endif

}  // namespace
}  // namespace crewline::app
