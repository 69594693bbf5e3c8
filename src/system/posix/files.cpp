#include "system/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "crewline/errors.hpp"

namespace crewline::system {
namespace {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { reset(); }

  [[nodiscard]] int get() const { return number_; }
  /// Returns whether the old one closed cleanly; network file systems report a full disk only then.
  bool reset(int number = -1) {
    const int old = std::exchange(number_, number);
    return old < 0 || ::close(old) == 0;
  }

 private:
  int number_;
};

[[noreturn]] void failReading(const std::string& path) {
  throw InputError(
      fmt::format("{}: cannot read: {}", path, std::generic_category().message(errno)));
}

/// A new file beside the target that takes the target's place once it is whole. A pipe or device
/// has no such place, and is written directly.
class Replacement {
 public:
  explicit Replacement(const std::string& path) : path_(path), target_(path) {
    exists_ = ::stat(path.c_str(), &old_) == 0;
    check(exists_ ? ::access(path.c_str(), W_OK) == 0 : errno == ENOENT);
    if (exists_ && S_ISDIR(old_.st_mode)) fail(EISDIR);
    if (exists_ && !S_ISREG(old_.st_mode)) return;
    followLinks();
    createDraft();
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (!draft_.empty()) ::unlink(draft_.c_str());
  }

  void commit(const std::function<std::string_view()>& next) {
    if (draft_.empty()) {
      file_.reset(::open(path_.c_str(), O_WRONLY | O_CLOEXEC));
      check(file_.get() >= 0);
    }
    for (std::string_view bytes = next(); !bytes.empty();) {
      const ssize_t count = ::write(file_.get(), bytes.data(), bytes.size());
      check(count >= 0 || errno == EINTR);
      if (count > 0) bytes.remove_prefix(count);
      if (bytes.empty()) bytes = next();
    }
    if (exists_ && !draft_.empty()) {
      ::fchmod(file_.get(), old_.st_mode & ACCESSPERMS);  // Not every file system has modes.
      check(::fsync(file_.get()) == 0 || errno == EINVAL);
    }
    check(file_.reset());
    if (!draft_.empty()) check(::rename(draft_.c_str(), target_.c_str()) == 0);
    draft_.clear();
  }

 private:
  /// A symbolic link stays one, even if its target does not exist yet.
  void followLinks() {
    constexpr int kMostSymbolicLinks = 40;
    std::array<char, PATH_MAX> buffer{};
    for (int link = 0; link < kMostSymbolicLinks; ++link) {
      const ssize_t length = ::readlink(target_.c_str(), buffer.data(), buffer.size());
      if (length <= 0) return;
      target_.resize(buffer.front() == '/' ? 0 : target_.rfind('/') + 1);
      target_.append(buffer.data(), length);
    }
    fail(ELOOP);
  }

  void createDraft() {
    const std::string folder = target_.substr(0, target_.rfind('/') + 1);
    for (int attempt = 0; draft_.empty(); ++attempt) {
      std::string name = fmt::format("{}.crewline-{}-{}.tmp", folder, ::getpid(), attempt);
      file_.reset(::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE));
      check(file_.get() >= 0 || errno == EEXIST);
      if (file_.get() >= 0) draft_ = std::move(name);
    }
  }

  void check(bool succeeded) const {
    if (!succeeded) fail(errno);
  }

  [[noreturn]] void fail(int error) const {
    throw OutputError(
        fmt::format("{}: cannot write: {}", path_, std::generic_category().message(error)));
  }

  std::string path_;
  std::string target_;
  std::string draft_;
  struct stat old_ {};
  bool exists_ = false;
  Descriptor file_;
};

}  // namespace

std::optional<std::string> readFile(const std::string& path, std::size_t most) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat facts {};
  if (file.get() < 0 || ::fstat(file.get(), &facts) != 0) failReading(path);
  if (std::cmp_greater(facts.st_size, most)) return std::nullopt;
  std::string bytes;
  bytes.reserve(facts.st_size);
  for (std::array<char, 1 << 16> chunk;;) {
    const ssize_t count = ::read(file.get(), chunk.data(), chunk.size());
    if (count == 0) return bytes;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) failReading(path);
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
  const char* folder = std::getenv("TMPDIR");
  folder_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
  path_ = folder_ + "/crewline-XXXXXX";
  const Descriptor file(mkstemp(path_.data()));
  if (file.get() < 0) {
    throw OutputError("cannot create a temporary file in " + folder_ + ": " +
                      std::generic_category().message(errno));
  }
}

}  // namespace crewline::system
