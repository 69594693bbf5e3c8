#pragma once

#include <map>
#include <string>
#include <vector>

#include "crewline/crewline.hpp"

/// Small planners' files, written in the tests. Their projects start on Monday, 2027-03-01, and
/// work Monday to Friday, 08:00-16:00.
namespace crewline::test {

/// An XER file. Calendar 1 is the project's, 2 works every day; resource 1 is one CRANE.
class Xer {
 public:
  using Fields = std::map<std::string, std::string>;

  Xer();
  Xer& row(const std::string& table, const Fields& fields);
  /// Changes the table's first row.
  Xer& change(const std::string& table, const Fields& fields);
  /// Its code is also its key.
  Xer& task(const std::string& code, const std::string& hours, Fields fields = {});
  Xer& link(const std::string& from, const std::string& to, const std::string& type = "FS",
            const std::string& lag = "0");
  Xer& crane(const std::string& code, const std::string& units = "1", Fields fields = {});
  [[nodiscard]] std::string text() const;

 private:
  std::map<std::string, std::vector<Fields>> tables_;
};

/// "Name=Lift;Type=1" as XML elements.
std::string fields(const std::string& list);
std::string element(const std::string& name, const std::string& content);

/// A Microsoft Project XML file. Calendar 1 is the project's; resource 1 is one Crane.
struct Mspdi {
  std::string settings;
  std::string inCalendar;  ///< Added to calendar 1.
  std::string calendars;
  std::string inCrane;  ///< Added to resource 1.
  std::string resources;
  std::string tasks;
  std::string assignments;

  Mspdi& task(int id, int hours, const std::string& content = "");
  Mspdi& crane(int id, const std::string& content = "");
  [[nodiscard]] std::string text() const;
};

std::string after(int predecessor, const std::string& list = "");

/// A file that has been read and solved.
struct Solved {
  Solved(const std::string& name, const std::string& bytes, ReadOptions options = {});

  /// As "03-01 08:00 .. 03-02 16:00".
  [[nodiscard]] std::string dates(const std::string& id) const;
  [[nodiscard]] const Task& task(const std::string& id) const;
  /// Whether one warning holds this text.
  [[nodiscard]] bool warned(const std::string& text) const;
  std::string written(const std::string& extension);

  std::vector<std::string> warnings;
  Project project;
  Result result;
};

/// The warnings of reading, one to a line, and then the message with which it fails, if it does.
std::string complaints(const std::string& name, const std::string& bytes);
/// The file as if the planner had set Crewline's holds.
std::string withHoldsKept(std::string written);
/// In hours of one unit, with every task in the mode that the result gives it.
double workOf(const Solved& plan, const std::string& resource);

/// The message with which reading fails; empty if it does not.
std::string refusal(const std::string& name, const std::string& bytes);
std::string replaced(std::string text, const std::string& old, const std::string& replacement);

}  // namespace crewline::test
