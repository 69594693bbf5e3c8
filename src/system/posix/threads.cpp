#include "system/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <clocale>
#include <new>
#include <thread>

namespace crewline::system {

int usableCores() {
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

struct PlainLocale::Saved {
  locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  locale_t previous = nullptr;
};

PlainLocale::PlainLocale() : saved_(std::make_unique<Saved>()) {
  if (saved_->plain == nullptr) throw std::bad_alloc();
  saved_->previous = uselocale(saved_->plain);
}

PlainLocale::~PlainLocale() {
  uselocale(saved_->previous);
  freelocale(saved_->plain);
}

}  // namespace crewline::system
