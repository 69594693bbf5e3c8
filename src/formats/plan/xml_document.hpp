#pragma once

#include <optional>
#include <pugixml.hpp>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/plan/notes.hpp"
#include "formats/plan/plan.hpp"

namespace crewline::formats::planner {

/// The text that elements were parsed from, and what could not be read in it.
struct XmlSource {
  std::string_view text;
  std::vector<std::size_t> lineEnds;  ///< Filled when a line is first asked for.
  Notes* notes = nullptr;

  std::size_t lineOf(pugi::xml_node node);
};

/// An element whose children are its fields. An absent or empty field gives nothing; so does one
/// that cannot be read, with a note of its line.
class Element {
 public:
  Element(pugi::xml_node node, XmlSource* source) : node_(node), source_(source) {}

  bool operator==(const Element&) const = default;
  explicit operator bool() const { return !node_.empty(); }
  [[nodiscard]] Element child(const char* name) const { return {node_.child(name), source_}; }
  [[nodiscard]] Element parent() const { return {node_.parent(), source_}; }
  [[nodiscard]] std::vector<Element> children(const char* name) const;

  /// As it stands, for a field that is only passed on.
  [[nodiscard]] std::string rawText(const char* field) const;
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
  /// The same from `least` to `most`.
  [[nodiscard]] std::optional<std::int64_t> code(const char* field, int least, int most) const;
  [[nodiscard]] std::string_view attribute(const char* name) const {
    return node_.attribute(name).value();
  }
  [[nodiscard]] std::string_view name() const { return node_.name(); }
  [[nodiscard]] std::size_t line() const { return source_->lineOf(node_); }
  /// Notes that the field is ignored because it `problem`.
  void skip(const char* field, std::string_view problem) const;
  /// "field holds value, which `problem`".
  [[noreturn]] void fail(const char* field, std::string_view problem) const;

  /// A new field goes before the first that `order` lists after it, else last.
  void set(const char* field, std::string_view value,
           std::span<const std::string_view> order = {}) const;
  /// Does nothing if the field is absent.
  void update(const char* field, std::string_view value) const;
  /// Takes this element out of the file.
  void remove() const;
  /// An element that is to have fields, placed as `set` places a new field.
  [[nodiscard]] Element insert(const char* name, std::span<const std::string_view> order) const;
  /// These append a field, or an element that is to have fields.
  void add(const char* field, std::string_view value) const;
  void add(const char* field, std::int64_t value) const { add(field, std::to_string(value)); }
  [[nodiscard]] Element add(const char* name) const;

 private:
  [[nodiscard]] pugi::xml_node handle() const { return node_; }

  [[nodiscard]] std::string complaint(const char* field, std::string_view problem) const;

  pugi::xml_node node_;
  XmlSource* source_;
};

/// A planning tool's XML file, in UTF-8.
class XmlDocument {
 public:
  enum class Layout { Drop, Keep };

  /// With an empty root.
  XmlDocument(const char* root, const char* space);
  /// `text` must outlive it. Throws InputError, also for a file that declares entities.
  XmlDocument(std::string_view text, Layout layout, Notes* notes = nullptr);

  [[nodiscard]] Element root() const { return {xml_.document_element(), &source_}; }
  [[nodiscard]] std::string text() const;

 private:
  pugi::xml_document xml_;
  mutable XmlSource source_;
  Layout layout_ = Layout::Drop;
};

std::string formatDuration(Seconds duration);

}  // namespace crewline::formats::planner
