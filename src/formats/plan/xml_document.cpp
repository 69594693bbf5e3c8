#include "formats/plan/xml_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "crewline/errors.hpp"
#include "formats/plan/timing.hpp"
#include "formats/plan/values.hpp"
#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "formats/text/xml.hpp"

namespace crewline::formats::planner {
namespace {

[[noreturn]] void failAt(std::string_view source, std::ptrdiff_t offset, std::string_view problem) {
  const std::size_t at = std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(source));
  throw InputError(fmt::format("line {}: {}", lineAt(source, at), problem));
}

std::optional<Seconds> parseDuration(std::string_view text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  if (!text.starts_with('P')) return std::nullopt;
  text.remove_prefix(1);
  double seconds = 0;
  for (bool inTime = false; !text.empty();) {
    if (text.starts_with('T') && !std::exchange(inTime, true)) text.remove_prefix(1);
    const std::size_t unit = text.find_first_of(inTime ? "HMS" : "YMD");
    const std::optional<double> count = parseNumber(text.substr(0, unit));
    if (unit == std::string_view::npos || !count) return std::nullopt;
    const char letter = text[unit];
    if (!inTime && letter != 'D' && *count != 0) return std::nullopt;
    seconds += *count * (!inTime ? kDay : letter == 'H' ? kHour : letter == 'M' ? kMinute : 1);
    text.remove_prefix(unit + 1);
  }
  // Work is the time of many people, so it may be much longer than any task.
  return std::abs(seconds) <= 1e6 * kLongestTime ? std::optional(std::llround(sign * seconds))
                                                 : std::nullopt;
}

/// XML has no way to write most control characters, nor U+FFFE and U+FFFF.
std::string writable(std::string_view value) {
  std::string text(value);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t') text[at] = ' ';
    if (text.compare(at, 3, "\xEF\xBF\xBE") == 0 || text.compare(at, 3, "\xEF\xBF\xBF") == 0) {
      text[at + 2] = '\xBD';
    }
  }
  return text;
}

/// pugixml tells of a lack of memory only by what it returns, here or for the node.
void setText(pugi::xml_node node, std::string_view value) {
  if (!node.text().set(writable(value).c_str())) throw std::bad_alloc();
}

struct StringWriter : pugi::xml_writer {
  void write(const void* data, std::size_t size) override {
    text.append(static_cast<const char*>(data), size);
  }
  std::string text;
};

template <typename Parser>
auto parsed(const Element& element, const char* field, Parser parse, std::string_view problem) {
  const std::string text = element.text(field);
  if (text.empty() || text == "NA") return decltype(parse(text))();
  auto value = parse(text);
  if (!value) element.skip(field, problem);
  return value;
}

}  // namespace

std::size_t XmlSource::lineOf(pugi::xml_node node) {
  if (lineEnds.empty()) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\n' || (text[at] == '\r' && text.compare(at, 2, "\r\n") != 0))
        lineEnds.push_back(at);
    }
    lineEnds.push_back(text.size());
  }
  const std::size_t offset = std::max<std::ptrdiff_t>(0, node.offset_debug());
  return 1 + (std::ranges::lower_bound(lineEnds, offset) - lineEnds.begin());
}

std::vector<Element> Element::children(const char* name) const {
  std::vector<Element> found;
  for (const pugi::xml_node node : node_.children(name)) found.emplace_back(node, source_);
  return found;
}

std::string Element::rawText(const char* field) const {
  return xmlTextOf(node_.child(field));
}

std::string Element::text(const char* field) const {
  const std::string text = xmlTextOf(node_.child(field));
  if (validUtf8Length(text) < text.size()) {
    failAt(source_->text, node_.child(field).offset_debug(),
           fmt::format("{} refers to a character that does not exist", field));
  }
  return std::string(trimmed(text));
}

std::optional<double> Element::number(const char* field) const {
  return parsed(*this, field, parseNumber, "is not a number with a decimal point, or is too large");
}

std::optional<std::int64_t> Element::integer(const char* field) const {
  const std::optional<double> value = number(field);
  if (!value) return std::nullopt;
  if (*value == std::floor(*value)) return std::llround(*value);
  skip(field, "is not a whole number");
  return std::nullopt;
}

std::optional<std::int64_t> Element::code(const char* field, int least, int most) const {
  const std::optional<std::int64_t> value = integer(field);
  if (!value || (*value >= least && *value <= most)) return value;
  skip(field, fmt::format("is not from {} to {}", least, most));
  return std::nullopt;
}

bool Element::flag(const char* field, bool otherwise) const {
  const std::string value = lowerCase(text(field));
  if (value.empty()) return otherwise;
  if (value != "0" && value != "1" && value != "false" && value != "true") {
    skip(field, "is neither 0 nor 1");
    return otherwise;
  }
  return value == "1" || value == "true";
}

std::optional<Moment> Element::date(const char* field) const {
  return parsed(*this, field, parseMoment,
                "is not a date as YYYY-MM-DDTHH:MM:SS in the years 1900-2199");
}

std::optional<Seconds> Element::timeOfDay(const char* field) const {
  return parsed(*this, field, parseTimeOfDay, "is not a time as HH:MM:SS");
}

std::optional<Seconds> Element::duration(const char* field) const {
  const auto value = parsed(*this, field, parseDuration, "is not a duration such as PT16H0M0S");
  if (!value || *value >= 0) return value;
  if (source_->notes != nullptr)
    source_->notes->addOnce("negative durations and work, taken as 0", complaint(field, ""));
  return 0;
}

Seconds Element::tenths(const char* field) const {
  const double seconds = number(field).value_or(0) * kTick;
  if (std::abs(seconds) <= kLongestTime) return std::llround(seconds);
  skip(field, "is more than 100 years");
  return 0;
}

std::string Element::complaint(const char* field, std::string_view problem) const {
  const pugi::xml_node place = node_.child(field).empty() ? node_ : node_.child(field);
  return fmt::format("line {}: {}/{} holds {}{}{}", source_->lineOf(place), node_.name(), field,
                     inQuotes(text(field)), problem.empty() ? "" : ", which ", problem);
}

void Element::skip(const char* field, std::string_view problem) const {
  if (source_->notes != nullptr) source_->notes->addOnce(kUnreadable, complaint(field, problem));
}

void Element::fail(const char* field, std::string_view problem) const {
  throw InputError(complaint(field, problem));
}

Element Element::insert(const char* name, std::span<const std::string_view> order) const {
  pugi::xml_node parent = handle();
  const std::span later(std::ranges::find(order, name), order.end());
  const pugi::xml_node next = parent.find_child([&](pugi::xml_node other) {
    return other.name() != std::string_view(name) &&
           std::ranges::find(later, other.name()) != later.end();
  });
  const pugi::xml_node node =
      next.empty() ? add(name).node_ : parent.insert_child_before(name, next);
  // Give the field that follows the indentation that the new one took from it.
  const pugi::xml_node indent = node.previous_sibling();
  if (!next.empty() && indent.type() == pugi::node_pcdata) parent.insert_copy_after(indent, node);
  return {node, source_};
}

void Element::set(const char* field, std::string_view value,
                  std::span<const std::string_view> order) const {
  pugi::xml_node node =
      node_.child(field).empty() ? insert(field, order).node_ : node_.child(field);
  node.remove_children();
  node.remove_attribute("xsi:nil");
  setText(node, value);
}

void Element::remove() const {
  pugi::xml_node parent = node_.parent();
  if (node_.previous_sibling().type() == pugi::node_pcdata)
    parent.remove_child(node_.previous_sibling());
  parent.remove_child(node_);
}

void Element::update(const char* field, std::string_view value) const {
  if (!node_.child(field).empty()) set(field, value);
}

void Element::add(const char* field, std::string_view value) const {
  setText(handle().append_child(field), value);
}

Element Element::add(const char* name) const {
  // White space before the closing tag stays there.
  const pugi::xml_node last = node_.last_child();
  if (last.type() != pugi::node_pcdata) return {handle().append_child(name), source_};
  const pugi::xml_node node = handle().insert_child_before(name, last);
  const pugi::xml_node indent = node_.first_child();
  if (indent != node && indent.type() == pugi::node_pcdata)
    handle().insert_copy_before(indent, node);
  return {node, source_};
}

XmlDocument::XmlDocument(const char* root, const char* space) {
  xml_.append_child(root).append_attribute("xmlns") = space;
}

XmlDocument::XmlDocument(std::string_view text, Layout layout, Notes* notes)
    : source_{text, {}, notes}, layout_(layout) {
  // pugixml checks only what it keeps, and writing back must not refuse what reading took.
  unsigned options = pugi::parse_default | pugi::parse_comments | pugi::parse_pi;
  if (layout == Layout::Keep) options = (options | pugi::parse_ws_pcdata) & ~pugi::parse_eol;
  if (const std::optional<XmlFault> fault = parseXml(xml_, text, options, pugi::encoding_utf8)) {
    failAt(text, fault->offset, fault->cause);
  }
  xml_.remove_child(
      xml_.find_child([](pugi::xml_node node) { return node.type() == pugi::node_doctype; }));
}

std::string XmlDocument::text() const {
  StringWriter writer;
  writer.text = R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)";
  writer.text += source_.text.find('\r') == std::string_view::npos ? "\n" : "\r\n";
  const unsigned layout = layout_ == Layout::Keep ? pugi::format_raw : pugi::format_indent;
  xml_.save(writer, "\t", layout | pugi::format_no_declaration, pugi::encoding_utf8);
  return std::move(writer.text);
}

std::string formatDuration(Seconds duration) {
  return fmt::format("PT{}H{}M{}S", duration / kHour, duration % kHour / kMinute,
                     duration % kMinute);
}

}  // namespace crewline::formats::planner
