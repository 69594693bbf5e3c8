#include "system/files.hpp"

#include <fmt/format.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <system_error>
#include <utility>
#include <vector>

#include "crewline/errors.hpp"
#include "system/code_pages.hpp"

namespace crewline::system {
namespace {

/// Excel keeps a workbook open for writing, so only a reader that tolerates writers gets in.
constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

class Handle {
 public:
  explicit Handle(HANDLE value = INVALID_HANDLE_VALUE) : value_(value) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { reset(); }

  [[nodiscard]] HANDLE get() const { return value_; }
  [[nodiscard]] bool isOpen() const { return value_ != INVALID_HANDLE_VALUE; }
  /// Returns whether the old one closed cleanly.
  bool reset(HANDLE value = INVALID_HANDLE_VALUE) {
    HANDLE old = std::exchange(value_, value);
    return old == INVALID_HANDLE_VALUE || CloseHandle(old);
  }

 private:
  HANDLE value_;
};

/// The answer of a function that fills a buffer and returns the length; empty if it fails.
template <typename Fill>
std::wstring textFrom(Fill fill) {
  constexpr DWORD kLongestPath = 1 << 15;
  std::wstring text(kLongestPath, L'\0');
  const DWORD length = fill(text.data(), kLongestPath);
  return text.substr(0, length < kLongestPath ? length : 0);
}

std::string utf8Of(std::wstring_view text) {
  const std::string_view bytes(reinterpret_cast<const char*>(text.data()), 2 * text.size());
  return convertBytes(bytes, "UTF-16LE", "UTF-8").bytes;
}

/// Absolute, and near the old limit of 260 characters in the form that lifts it.
std::wstring nativePathOf(const std::string& path) {
  const std::wstring given = textFrom([&](wchar_t* into, DWORD room) {
    return MultiByteToWideChar(CP_UTF8, 0, path.data(), static_cast<int>(path.size()), into, room);
  });
  std::wstring full = textFrom([&](wchar_t* into, DWORD room) {
    return GetFullPathNameW(given.c_str(), room, into, nullptr);
  });
  constexpr std::size_t kRoomForDraft = 40;
  if (full.size() + kRoomForDraft < MAX_PATH || full.starts_with(LR"(\\?\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

/// In the words that other systems use, where there are any.
std::string causeOf(DWORD error, const std::wstring& path) {
  if (error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION) {
    return "it is open in another program, such as Excel; close it there and try again";
  }
  const DWORD kind = GetFileAttributesW(path.c_str());
  if (kind != INVALID_FILE_ATTRIBUTES && (kind & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    return std::generic_category().message(EISDIR);
  }
  const std::error_condition usual =
      std::system_category().default_error_condition(static_cast<int>(error));
  if (usual.category() == std::generic_category()) return usual.message();
  const std::string words = utf8Of(textFrom([&](wchar_t* into, DWORD room) {
    return FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, error, 0, into, room, nullptr);
  }));
  return fmt::format("{}(Windows error {})", words, error);
}

HANDLE openExisting(const std::wstring& path, DWORD access) {
  return CreateFileW(path.c_str(), access, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr);
}

/// Opens a file that did not exist in the folder, and returns its path.
std::wstring createIn(const std::wstring& folder, Handle& file, void* security = nullptr) {
  SECURITY_ATTRIBUTES attributes{sizeof attributes, security, FALSE};
  for (int attempt = 0;; ++attempt) {
    std::wstring path = folder + L".crewline-" + std::to_wstring(GetCurrentThreadId()) + L'-' +
                        std::to_wstring(attempt) + L".tmp";
    file.reset(CreateFileW(path.c_str(), GENERIC_WRITE, 0, &attributes, CREATE_NEW,
                           FILE_ATTRIBUTE_NORMAL, nullptr));
    if (file.isOpen()) return path;
    if (GetLastError() != ERROR_FILE_EXISTS) return {};
  }
}

/// A new file beside the target that takes the target's place once it is whole. A pipe or device
/// has no such place, and is written directly.
class Replacement {
 public:
  explicit Replacement(const std::string& path) : path_(path), target_(nativePathOf(path)) {
    // Asking for the right to delete finds every program that would block the last step.
    file_.reset(openExisting(target_, GENERIC_WRITE | DELETE));
    check(file_.isOpen() || GetLastError() == ERROR_FILE_NOT_FOUND);
    std::vector<char> security;
    if (file_.isOpen()) {
      if (GetFileType(file_.get()) != FILE_TYPE_DISK) return;
      followLinks();
      security = targetsSecurity();
      file_.reset();
    }
    draft_ = createIn(target_.substr(0, target_.rfind(L'\\') + 1), file_,
                      security.empty() ? nullptr : security.data());
    check(file_.isOpen());
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    file_.reset();
    if (!draft_.empty()) DeleteFileW(draft_.c_str());
  }

  void commit(const std::function<std::string_view()>& next) {
    constexpr std::size_t kMostAtOnce = 1 << 24;
    for (std::string_view bytes = next(); !bytes.empty();) {
      DWORD count = 0;
      check(WriteFile(file_.get(), bytes.data(), std::min(bytes.size(), kMostAtOnce), &count,
                      nullptr));
      bytes.remove_prefix(count);
      if (bytes.empty()) bytes = next();
    }
    if (draft_.empty()) return;
    check(FlushFileBuffers(file_.get()) || GetLastError() == ERROR_INVALID_FUNCTION);
    check(file_.reset());
    takePlace();
    draft_.clear();
  }

 private:
  /// A symbolic link stays one.
  void followLinks() {
    std::wstring real = textFrom([&](wchar_t* into, DWORD room) {
      return GetFinalPathNameByHandleW(file_.get(), into, room, 0);
    });
    if (!real.empty()) target_ = std::move(real);
  }

  /// Who may use the file; empty on a file system that does not record it.
  [[nodiscard]] std::vector<char> targetsSecurity() const {
    DWORD size = 0;
    GetFileSecurityW(target_.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
    std::vector<char> security(size);
    if (!GetFileSecurityW(target_.c_str(), DACL_SECURITY_INFORMATION, security.data(), size,
                          &size)) {
      security.clear();
    }
    return security;
  }

  /// Virus scanners and indexers hold a new file for a moment, so a refusal is not final at once.
  void takePlace() const {
    constexpr int kAttempts = 20;
    constexpr DWORD kPauseMilliseconds = 50;
    for (int attempt = 1;; ++attempt) {
      if (MoveFileExW(draft_.c_str(), target_.c_str(), MOVEFILE_REPLACE_EXISTING)) return;
      const DWORD error = GetLastError();
      check(error == ERROR_ACCESS_DENIED || error == ERROR_SHARING_VIOLATION);
      // The right to delete the target was granted, so a denial means that it is open.
      if (attempt == kAttempts) fail(ERROR_SHARING_VIOLATION);
      Sleep(kPauseMilliseconds);
    }
  }

  void check(bool succeeded) const {
    if (!succeeded) fail(GetLastError());
  }

  [[noreturn]] void fail(DWORD error) const {
    throw OutputError(fmt::format("{}: cannot write: {}", path_, causeOf(error, target_)));
  }

  std::string path_;
  std::wstring target_;
  std::wstring draft_;
  Handle file_;
};

/// The path in the code page of `fopen`, or nothing if that lacks one of its characters.
std::optional<std::string> narrowPathOf(const std::wstring& path) {
  Conversion name = convertBytes(utf8Of(path), "UTF-8", fmt::format("CP{}", GetACP()));
  return name.complete ? std::optional(std::move(name.bytes)) : std::nullopt;
}

}  // namespace

std::optional<std::string> readFile(const std::string& path, std::size_t most) {
  const std::wstring native = nativePathOf(path);
  const auto failure = [&](DWORD error) {
    return InputError(fmt::format("{}: cannot read: {}", path, causeOf(error, native)));
  };
  const Handle file(openExisting(native, GENERIC_READ));
  if (!file.isOpen()) throw failure(GetLastError());
  std::string bytes;
  if (LARGE_INTEGER size{}; GetFileSizeEx(file.get(), &size)) {
    if (std::cmp_greater(size.QuadPart, most)) return std::nullopt;
    bytes.reserve(size.QuadPart);
  }
  for (std::array<char, 1 << 16> chunk;;) {
    DWORD count = 0;
    if (!ReadFile(file.get(), chunk.data(), chunk.size(), &count, nullptr)) {
      if (const DWORD error = GetLastError(); error != ERROR_BROKEN_PIPE) throw failure(error);
    }
    if (count == 0) return bytes;
    if (bytes.size() + count > most) return std::nullopt;
    bytes.append(chunk.data(), count);
  }
}

void replaceFileInPieces(const std::string& path, const std::function<std::string_view()>& next) {
  Replacement(path).commit(next);
}

void requireReplaceable(const std::string& path) {
  const Replacement trial(path);
}

ScratchFile::ScratchFile() {
  std::wstring folder =
      textFrom([](wchar_t* into, DWORD room) { return GetTempPathW(room, into); });
  const std::string failure = "cannot create a temporary file in " + utf8Of(folder) + ": ";
  // The folder holds the user's name, which may be in any script. Its short alias is ASCII.
  if (!narrowPathOf(folder)) {
    std::wstring alias = textFrom(
        [&](wchar_t* into, DWORD room) { return GetShortPathNameW(folder.c_str(), into, room); });
    if (alias.empty() || !narrowPathOf(alias)) {
      throw OutputError(failure + "set TMP to a folder that exists and has a plain name");
    }
    folder = std::move(alias);
  }
  Handle file;
  const std::wstring path = createIn(folder, file);
  if (!file.isOpen()) {
    const DWORD error = GetLastError();
    throw OutputError(failure + causeOf(error, path));
  }
  path_ = narrowPathOf(path).value();
  folder.pop_back();  // To `stat`, a folder with a last backslash does not exist.
  folder_ = narrowPathOf(folder).value();
}

}  // namespace crewline::system
