#pragma once

#include <memory>

namespace crewline::system {

/// A batch job or container may be given fewer cores than the machine has.
int usableCores();

/// While it lives, C functions on this thread print numbers with decimal points.
class PlainLocale {
 public:
  PlainLocale();
  PlainLocale(const PlainLocale&) = delete;
  PlainLocale& operator=(const PlainLocale&) = delete;
  ~PlainLocale();

 private:
  struct Saved;
  std::unique_ptr<Saved> saved_;
};

}  // namespace crewline::system
