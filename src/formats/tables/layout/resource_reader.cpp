#include "formats/tables/layout/resource_reader.hpp"

#include <algorithm>

#include "formats/tables/cells/words.hpp"
#include "formats/text/strings.hpp"
#include "model/limits.hpp"

namespace crewline::formats::tables {
namespace {

constexpr std::string_view kRenewableKeys =
    "renewable work labor labour nonlabor nonlabour equipment crew people person machine arbeit "
    "travail trabajo trabalho lavoro werk praca arbete трудовой 工时 作業時間 rtlabor rtequip";
constexpr std::string_view kConsumedKeys =
    "nonrenewable material materials consumable budget materiel materiale materiaal материальный "
    "材料 rtmat";
constexpr std::string_view kCostItemKeys =
    "cost kosten cout costo custo koszt kostnad затраты 成本 コスト";

/// A resource's name and the text of its amount.
struct Request {
  std::string_view name;
  std::string_view amount;
};

/// The ways to read `Welder[2]`, `Welder (2)`, `Welder: 2`, `Welder x2`, `2x Welder` or `2
/// Welders`.
std::vector<Request> readingsOf(std::string_view text) {
  std::vector<Request> readings;
  const auto add = [&readings](std::string_view name, std::string_view amount) {
    if (!strip(name).empty()) readings.push_back({strip(name), strip(amount)});
  };
  if (text.ends_with(']') || text.ends_with(')')) {
    const std::size_t open = text.rfind(text.ends_with(']') ? '[' : '(');
    if (open != std::string_view::npos)
      add(text.substr(0, open), text.substr(open + 1, text.size() - open - 2));
  }
  for (const std::string_view sign : {":", "=", "*", " x", " X", "×"}) {
    const std::size_t at = text.rfind(sign);
    if (at != std::string_view::npos) add(text.substr(0, at), text.substr(at + sign.size()));
  }
  const std::size_t digits = text.find_first_not_of("0123456789.");
  if (digits > 0 && digits != std::string_view::npos) {
    const std::string_view rest = strip(text.substr(digits));
    for (const std::string_view sign : {"x ", "X ", "×", "*"}) {
      if (rest.starts_with(sign)) add(rest.substr(sign.size()), text.substr(0, digits));
    }
    if (text[digits] == ' ') add(rest, text.substr(0, digits));
  }
  return readings;
}

/// The least of a resource that the activity can do with.
double leastUse(const planner::Activity& activity, int resource) {
  double least = limits::kAmount;
  for (const planner::Method& method : activity.methods) {
    double units = 0;
    for (const planner::Assignment& use : method.assignments) {
      if (use.resource == resource && method.duration > 0) units += use.units;
    }
    least = std::min(least, units);
  }
  return least;
}

}  // namespace

ResourceReader::ResourceReader(const Book& book, const NumberReader& numbers, const TimeRules& time,
                               const ReadOptions& options, planner::Plan& plan,
                               planner::Notes& notes)
    : numbers_(numbers), time_(time), options_(options), plan_(plan), notes_(notes) {
  for (const Record& record : book.records(Subject::Resources)) addRow(record);
  listed_ = plan.resources.size();
}

void ResourceReader::addRow(const Record& record) {
  const Entry idEntry = record[Field::Id];
  const std::string& name = record[Field::Name].text();
  // A row number means less to people than a name does.
  const bool isRowNumber = isWholeNumber(idEntry.text()) && idEntry.column->key != "resourceid";
  const std::string& id = idEntry.cell == nullptr || isRowNumber ? name : idEntry.text();
  const Entry place = name.empty() && idEntry.column != nullptr ? idEntry : record[Field::Name];
  if (id.empty() && idEntry.cell == nullptr) place.fail("the resource has no name");
  if (id.empty() && record.knownCells() == 1) return;

  const std::string& wanted = id.empty() ? idEntry.text() : id;
  const std::optional<int> known = names_.knows(wanted) && record[Field::From].given()
                                       ? names_.find(place, wanted)
                                       : std::nullopt;
  if (known && plan_.resources[*known].id == wanted) {
    addLimit(record, *known);
    return;
  }
  if (!ids_.insert(wanted).second) {
    place.fail(inQuotes(wanted) +
               R"( is listed twice; a change of capacity needs a date under "From")");
  }
  const int index = add(place, wanted, name);
  if (isRowNumber) names_.addName(idEntry.text(), index);
  planner::PlanResource& resource = plan_.resources.back();
  if (const Entry type = record[Field::Type]; type.given()) {
    const std::string key = keyOf(type.text());
    if (isListed(key, kCostItemKeys)) costItems_.insert(index);
    if (isListed(key, kConsumedKeys) || isListed(key, kCostItemKeys)) {
      resource.type = ResourceType::Nonrenewable;
    } else if (!isListed(key, kRenewableKeys)) {
      notes_.add("resources of an unknown type, taken as renewable",
                 wanted + " is " + inQuotes(type.text()));
    }
  }
  if (const Entry cost = record[Field::Cost]; cost.given()) resource.cost = numbers_.price(cost);
  resource.calendar = time_.calendar(record[Field::Calendar], std::nullopt);
  if (resource.type == ResourceType::Nonrenewable) resource.calendar.reset();
  addLimit(record, index);
}

void ResourceReader::addLimit(const Record& record, int resource) {
  const Entry capacity = record[Field::Capacity];
  const Entry from = record[Field::From];
  std::vector<planner::Availability>& steps = plan_.resources[resource].availability;
  if (!capacity.given() || isListed(keyOf(capacity.text()), "unlimited nolimit inf infinite ∞")) {
    if (!steps.empty()) capacity.fail("a change of capacity needs an amount");
    return;
  }
  const planner::Availability step{from.given() ? time_.beginning(from) : plan_.start,
                                   numbers_.units(capacity)};
  if (step.units > limits::kAmount) capacity.fail(inQuotes(capacity.text()) + " is out of range");
  if (steps.empty() && step.from > plan_.start) steps.push_back({plan_.start, 0});
  if (!steps.empty() && plan_.resources[resource].type == ResourceType::Nonrenewable) {
    from.fail("the capacity of a nonrenewable resource cannot change over time");
  }
  if (steps.size() == 1 && step.from <= plan_.start) steps.clear();
  if (!steps.empty() && step.from <= steps.back().from) {
    from.fail("a resource's changes of capacity must be in order of time");
  }
  steps.push_back(step);
  if (isListed(capacity.column->key, kMaxUnitsKeys)) defaultLimits_.insert(resource);
}

int ResourceReader::add(const Entry& entry, const std::string& id, const std::string& name) {
  const int index = static_cast<int>(plan_.resources.size());
  if (index == limits::kResources) {
    entry.fail("too many resources: the limit is " + std::to_string(limits::kResources));
  }
  plan_.resources.push_back({.id = id, .name = name});
  names_.addId(id, index);
  names_.addName(name, index);
  return index;
}

std::optional<int> ResourceReader::find(const Entry& entry, std::string_view name) const {
  if (const std::optional<int> index = names_.find(entry, name)) return index;
  const bool plural = name.ends_with('s') || name.ends_with('S');
  return names_.find(
      entry, plural ? std::string(name.substr(0, name.size() - 1)) : std::string(name) + "s");
}

planner::Assignment ResourceReader::assignmentOf(const Entry& entry, std::string_view text,
                                                 double units) {
  if (const std::optional<int> index = find(entry, text)) return {*index, units};
  std::string_view name = text;
  bool hasAmount = false;
  for (const Request& reading : readingsOf(text)) {
    const std::optional<int> index = find(entry, reading.name);
    std::optional<double> amount = numbers_.units(entry, reading.amount);
    if (index && !amount && plan_.resources[*index].type == ResourceType::Nonrenewable) {
      // Materials carry a label, and costs a currency.
      const Cell part = textCell(std::string(reading.amount));
      amount = costItems_.contains(*index)
                   ? numbers_.price({entry.sheet, entry.row, entry.column, &part})
                   : numbers_.units(entry, reading.amount.substr(0, reading.amount.find(' ')));
    }
    if (index && amount) return {*index, *amount};
    // "20 t crane" is a name, while "2 welders" is not.
    const bool bareCount = reading.amount.data() == text.data() &&
                           reading.name == strip(text.substr(reading.amount.size()));
    if (amount && !hasAmount && !(bareCount && reading.name.find(' ') != std::string_view::npos)) {
      name = reading.name;
      units = *amount;
      hasAmount = true;
    }
  }
  if (!hasAmount && text.find_first_of("[]") != std::string_view::npos) {
    entry.fail(
        inQuotes(text) +
        R"( is not like "Welder[2]" or "Welder[50%]"; a material needs that type in the resource table)");
  }
  if (numbers_.units(entry, name)) {
    entry.fail(
        inQuotes(name) +
        R"( is a number, not a resource; write "Welder[2]", and check the row for a stray separator)");
  }
  return {add(entry, std::string(name), ""), units};
}

void ResourceReader::addList(const Entry& entry, const Entry& units,
                             std::vector<planner::Assignment>& found) {
  if (entry.cell == nullptr || (!entry.given() && !names_.knows(entry.text()))) return;
  const auto isKnown = [this](std::string_view text) {
    return names_.knows(text) ||
           (text.ends_with(']') && names_.knows(strip(text.substr(0, text.rfind('[')))));
  };
  std::string text = plainSigns(entry.text());
  // Scripts write a crew as {'welder': 2, 'crane': 1}.
  if (text.starts_with('{') && text.ends_with('}'))
    std::erase_if(text, [](char c) { return c == '{' || c == '}' || c == '\'' || c == '"'; });
  std::vector<std::string_view> pieces;
  for (const std::string_view part :
       isKnown(text) ? std::vector<std::string_view>{text} : splitList(text, ";|\n\r")) {
    for (const std::string_view piece : isKnown(part) ? std::vector{part} : splitList(part, ",")) {
      pieces.push_back(piece);
    }
  }
  if (units.given() && pieces.size() > 1) {
    units.fail(R"(one amount for several resources; write them as "Welder[2]; Fitter[3]")");
  }
  const double each = units.given() ? numbers_.units(units) : 1;
  for (const std::string_view piece : pieces) found.push_back(assignmentOf(entry, piece, each));
}

const std::vector<std::pair<const Column*, int>>& ResourceReader::demandColumnsOf(
    const Record& record) {
  const auto [columns, fresh] = demandColumns_.try_emplace(record.section);
  if (!fresh) return columns->second;
  for (const Column& column : record.section->header.columns) {
    if (column.field ? column.field != Field::Demand : column.heading.empty()) continue;
    const Entry heading{record.section->sheet, record.row->number, &column};
    std::optional<int> index = find(heading, column.heading);
    const auto isHeading = [&column](const auto& limit) {
      return folded(limit.first) == folded(column.heading);
    };
    if (!index && (column.field || std::any_of(options_.capacities.begin(),
                                               options_.capacities.end(), isHeading))) {
      index =
          add(heading, column.heading.empty() ? columnLetters(column.index) : column.heading, "");
    }
    if (index) columns->second.emplace_back(&column, *index);
  }
  return columns->second;
}

/// A number under a heading such as "Workers" asks for the resource of that name.
bool ResourceReader::isHeadcount(const Entry& entry) const {
  return entry.cell != nullptr &&
         (isListed(entry.column->key, "crew crews crewsize headcount workers demand") ||
          (entry.column->basis == Column::ByUser && !entry.column->heading.empty())) &&
         !names_.knows(entry.text()) && numbers_.units(entry, entry.text());
}

void ResourceReader::addHeadcount(const Entry& entry, std::vector<planner::Assignment>& found) {
  const std::optional<int> index = find(entry, entry.column->heading);
  found.push_back({index ? *index : add(entry, entry.column->heading, ""), numbers_.units(entry)});
}

std::vector<planner::Assignment> ResourceReader::assignmentsOf(const Record& record) {
  std::vector<planner::Assignment> found;
  for (const auto& [column, resource] : demandColumnsOf(record)) {
    const Entry entry = record.at(*column);
    if (entry.given())
      found.push_back({resource, keyOf(entry.text()) == "x" ? 1 : numbers_.units(entry)});
  }
  const std::vector<Entry> lists = record.all(Field::Resources);
  const std::vector<Entry> amounts = record.all(Field::Units);
  for (std::size_t at = 0; at < lists.size(); ++at) {
    if (isHeadcount(lists[at])) {
      addHeadcount(lists[at], found);
    } else {
      addList(lists[at], at < amounts.size() ? amounts[at] : Entry{}, found);
    }
  }
  for (std::size_t at = lists.size(); at < amounts.size(); ++at) {
    if (!amounts[at].given()) continue;
    if (isHeadcount(amounts[at])) {
      addHeadcount(amounts[at], found);
    } else {
      notes_.add("amounts with no resource beside them, which were ignored",
                 "row " + std::to_string(amounts[at].row));
    }
  }
  std::erase_if(found, [](const planner::Assignment& use) { return use.units == 0; });
  return found;
}

std::set<const Column*> ResourceReader::demandColumns() const {
  std::set<const Column*> columns;
  for (const auto& [section, demands] : demandColumns_) {
    for (const auto& [column, resource] : demands) columns.insert(column);
  }
  return columns;
}

void ResourceReader::settleLimits() {
  std::vector<double> needs(plan_.resources.size());
  for (const planner::Activity& activity : plan_.activities) {
    if (!activity.scheduled()) continue;
    for (const planner::Assignment& use : activity.methods.front().assignments) {
      if (!defaultLimits_.contains(use.resource)) continue;
      needs[use.resource] = std::max(needs[use.resource], leastUse(activity, use.resource));
    }
  }
  std::set<std::string> replaced;
  for (const auto& [name, units] : options_.capacities) replaced.insert(folded(name));
  for (std::size_t index = 0; index < needs.size() && !options_.ignoreCapacities; ++index) {
    planner::PlanResource& resource = plan_.resources[index];
    if (replaced.contains(folded(resource.id)) || replaced.contains(folded(resource.name)))
      continue;
    if (index >= listed_) {
      notes_.add(listed_ == 0
                     ? "resources without a limit; --capacity NAME=N or --resources FILE sets one"
                     : "resources that the resource table lacks, taken as unlimited",
                 resource.id);
    }
    if (resource.availability.size() != 1 || resource.type != ResourceType::Renewable) continue;
    double& limit = resource.availability.front().units;
    if (limit == 0 && needs[index] > 0) {
      notes_.add(
          "resources in use with a limit of 0, taken as unlimited; --capacity NAME=N sets one",
          resource.id);
      resource.availability.clear();
    } else if (limit == 1 && needs[index] > 1) {
      notes_.add(
          "limits of 1 below one task's demand, raised to it; --capacity NAME=N sets another",
          resource.id + " to " + numberCell(needs[index]).text);
      limit = needs[index];
    }
  }
}

}  // namespace crewline::formats::tables
