#include "system/threads.hpp"

#include <windows.h>

#include <algorithm>
#include <bit>
#include <clocale>
#include <string>
#include <thread>

namespace crewline::system {

int usableCores() {
  DWORD_PTR ours = 0;
  DWORD_PTR all = 0;
  if (GetProcessAffinityMask(GetCurrentProcess(), &ours, &all) && ours != 0) {
    return std::popcount(ours);
  }
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

struct PlainLocale::Saved {
  int scope = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
  std::string numbers = std::setlocale(LC_NUMERIC, nullptr);
};

// msvcrt.dll has one locale for all threads, so it is left alone unless it has to change.
PlainLocale::PlainLocale() : saved_(std::make_unique<Saved>()) {
  if (saved_->numbers != "C") std::setlocale(LC_NUMERIC, "C");
}

PlainLocale::~PlainLocale() {
  if (saved_->numbers != "C") std::setlocale(LC_NUMERIC, saved_->numbers.c_str());
  if (saved_->scope != -1) _configthreadlocale(saved_->scope);
}

}  // namespace crewline::system
