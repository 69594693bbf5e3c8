#pragma once

#include <optional>
#include <pugixml.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/plan/plan.hpp"

namespace crewline::formats::planner::mspdi {

/// An element whose children are its fields. An absent or empty field gives nothing; one that
/// cannot be read throws InputError with its line.
class Element {
 public:
  Element(pugi::xml_node node, std::string_view source) : node_(node), source_(source) {}

  explicit operator bool() const { return !node_.empty(); }
  [[nodiscard]] Element child(const char* name) const { return {node_.child(name), source_}; }
  [[nodiscard]] std::vector<Element> children(const char* name) const;

  [[nodiscard]] std::string text(const char* field) const;
  [[nodiscard]] std::optional<double> number(const char* field) const;
  [[nodiscard]] std::optional<std::int64_t> integer(const char* field) const;
  [[nodiscard]] bool flag(const char* field, bool otherwise = false) const;
  [[nodiscard]] std::optional<Moment> date(const char* field) const;
  [[nodiscard]] std::optional<Seconds> timeOfDay(const char* field) const;
  /// As "PT16H0M0S".
  [[nodiscard]] std::optional<Seconds> duration(const char* field) const;
  /// In tenths of a minute.
  [[nodiscard]] Seconds tenths(const char* field) const;
  /// "field holds value, which `problem`".
  [[noreturn]] void fail(const char* field, std::string_view problem) const;

  /// A new field goes before the first that `order` lists after it, else last.
  void set(const char* field, std::string_view value,
           std::span<const std::string_view> order = {}) const;
  /// Does nothing if the field is absent.
  void update(const char* field, std::string_view value) const;
  /// These append a field, or an element that is to have fields.
  void add(const char* field, std::string_view value) const;
  void add(const char* field, std::int64_t value) const { add(field, std::to_string(value)); }
  [[nodiscard]] Element add(const char* name) const;

 private:
  [[nodiscard]] pugi::xml_node handle() const { return node_; }

  pugi::xml_node node_;
  std::string_view source_;
};

/// A Microsoft Project XML file, in UTF-8.
class Document {
 public:
  enum class Layout { Drop, Keep };

  /// An empty project.
  Document();
  /// `text` must outlive it. Throws InputError, also for a file that declares entities.
  Document(std::string_view text, Layout layout);

  [[nodiscard]] Element root() const { return {xml_.document_element(), source_}; }
  [[nodiscard]] std::string text() const;

 private:
  pugi::xml_document xml_;
  std::string_view source_;
  Layout layout_ = Layout::Drop;
};

std::string formatDuration(Seconds duration);

// The values of DurationFormat and LagFormat that Crewline writes.
constexpr int kWorkingHours = 5;
constexpr int kElapsedHours = 6;

/// By the Type of a PredecessorLink.
inline constexpr std::array<LinkType, 4> kLinkTypes{LinkType::FinishFinish, LinkType::FinishStart,
                                                    LinkType::StartFinish, LinkType::StartStart};

/// By ConstraintType.
enum ConstraintCode {
  kAsSoonAsPossible,
  kAsLateAsPossible,
  kMustStartOn,
  kMustFinishOn,
  kStartNoEarlierThan,
  kStartNoLaterThan,
  kFinishNoEarlierThan,
  kFinishNoLaterThan,
};

/// The Type of an assignment's TimephasedData that holds its remaining work.
constexpr int kRemainingWork = 1;
constexpr int kContoured = 8;

}  // namespace crewline::formats::planner::mspdi
