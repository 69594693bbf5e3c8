#pragma once

#include <unordered_map>

#include <set>
#include "formats/p6xml/fields.hpp"
#include "formats/plan/xml_document.hpp"
#include "formats/xer/document.hpp"

namespace crewline::formats::planner::p6xml {

/// The elements of a P6 XML file as the rows of an XER file. Baselines are not among them.
class Tables {
 public:
  /// Both must outlive it. Throws InputError.
  Tables(const XmlDocument& xml, Notes& notes);

  /// Changes the XML as the rows have been changed.
  void copyChanges();

  xer::Document document;

 private:
  struct Pair {
    xer::Row row;
    Element element;
    const Kind* kind = nullptr;
  };

  xer::Row add(const Element& element, std::string_view kind);
  /// By ObjectId, which is the order of an XER file.
  std::vector<std::pair<xer::Row, Element>> addAll(const std::vector<Element>& parents,
                                                   const char* name);
  void addCalendars(const Element& parent);
  void addResources();
  void addProject(const Element& project);
  void addActivities(const std::vector<Element>& projects);
  /// Into a project, and beneath the project itself if the heading in that column is unknown.
  void place(const xer::Row& row, const char* column, const std::string& project) const;
  void addNewMarks();

  Element root_;
  Notes& notes_;
  std::vector<Pair> pairs_;
  std::unordered_map<std::string, Element> activities_;
  std::set<std::string> headings_;
  std::size_t userFields_ = 0;
};

}  // namespace crewline::formats::planner::p6xml
