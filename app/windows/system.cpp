#include "system.hpp"

#include <fcntl.h>
#include <io.h>
#include <windows.h>
// These need windows.h before them.
#include <objbase.h>
#include <shellapi.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <memory>
#include <new>

namespace crewline::app {
namespace {

std::wstring widened(std::string_view utf8) {
  std::wstring wide(utf8.size(), L'\0');
  const int size = static_cast<int>(utf8.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, wide.data(), size));
  return wide;
}

std::string narrowed(std::wstring_view wide) {
  std::string utf8(3 * wide.size(), '\0');
  utf8.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()),
                                  utf8.data(), static_cast<int>(utf8.size()), nullptr, nullptr));
  return utf8;
}

/// Null if the stream leads elsewhere. `isatty` would take NUL for a console too.
HANDLE consoleOf(std::FILE* stream) {
  HANDLE handle = GetStdHandle(stream == stdout ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(handle, &mode) ? handle : nullptr;
}

}  // namespace

// The words that `main` gets have lost every character outside the user's code page.
std::vector<std::string> commandLine(int /*count*/, const char* const* /*words*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> wide(
      CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  if (!wide) throw std::bad_alloc();
  std::vector<std::string> words(count);
  for (int word = 0; word < count; ++word) words[word] = narrowed(wide[word]);
  return words;
}

void prepareOutput() {
  _setmode(_fileno(stdout), _O_BINARY);
  _setmode(_fileno(stderr), _O_BINARY);
}

bool writeText(std::FILE* stream, std::string_view text) {
  HANDLE console = consoleOf(stream);
  if (console == nullptr) {
    return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
           std::fflush(stream) == 0;
  }
  // Changing the console's code page instead would outlast the program.
  const std::wstring wide = widened(text);
  for (DWORD done = 0, count = 0; done < wide.size(); done += count) {
    if (!WriteConsoleW(console, &wide[done], wide.size() - done, &count, nullptr)) {
      errno = EIO;
      return false;
    }
  }
  return true;
}

bool errorsGoToTerminal() {
  return consoleOf(stderr) != nullptr;
}

// Not every console understands escape sequences.
void rewriteLine(std::string_view text) {
  writeText(stderr, std::string("\r").append(text));
  HANDLE console = consoleOf(stderr);
  CONSOLE_SCREEN_BUFFER_INFO screen{};
  if (!GetConsoleScreenBufferInfo(console, &screen)) return;
  DWORD count = 0;
  FillConsoleOutputCharacterW(console, L' ', screen.dwSize.X - screen.dwCursorPosition.X,
                              screen.dwCursorPosition, &count);
}

// A shell shares its console, and a program that starts ours on a hidden one takes the output.
std::string shellWord(const std::string& text) {
  const auto isPlain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("-_./:=\\").find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(text, isPlain)) return text;
  std::string word = "\"";
  std::size_t backslashes = 0;  // Those before a quote count double.
  for (const char c : text) {
    if (c == '"') word.append(backslashes, '\\') += '"';
    backslashes = c == '\\' ? backslashes + 1 : 0;
    word += c;
  }
  return word.append(backslashes, '\\') + '"';
}

bool startedFromDesktop() {
  std::array<DWORD, 2> processes{};
  return consoleOf(stdout) != nullptr &&
         GetConsoleProcessList(processes.data(), processes.size()) == 1;
}

bool openInBrowser(const std::string& url) {
  // ShellExecute would as readily run a program.
  if (!url.starts_with("http://") && !url.starts_with("https://")) return false;
  const HRESULT com = CoInitializeEx(nullptr, COINIT_APARTMENTTHREADED | COINIT_DISABLE_OLE1DDE);
  const auto outcome = reinterpret_cast<INT_PTR>(
      ShellExecuteW(nullptr, L"open", widened(url).c_str(), nullptr, nullptr, SW_SHOWNORMAL));
  if (SUCCEEDED(com)) CoUninitialize();
  constexpr INT_PTR kLastErrorCode = 32;
  return outcome > kLastErrorCode;
}

}  // namespace crewline::app
