#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace crewline {

/// Typed access to KEY=VALUE options. Reading a key declares it; a bad value throws InputError.
class Settings {
 public:
  /// `owner` names the reader in messages, as in "engine branch-bound".
  Settings(std::string owner, std::map<std::string, std::string> values);

  bool flag(const std::string& key, bool fallback);
  std::int64_t integer(const std::string& key, std::int64_t fallback, std::int64_t least,
                       std::int64_t most);
  double number(const std::string& key, double fallback, double least, double most);
  std::string choice(const std::string& key, const std::string& fallback,
                     const std::vector<std::string>& choices);

  /// Throws InputError if a key was given that nobody has read.
  void rejectUnknown() const;

 private:
  const std::string* find(const std::string& key);
  [[noreturn]] void reject(const std::string& key, const std::string& expected) const;

  std::string owner_;
  std::map<std::string, std::string> values_;
  std::vector<std::string> known_;
};

}  // namespace crewline
