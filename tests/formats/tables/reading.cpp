#include "reading.hpp"

#include <stdexcept>

#include <zlib.h>
#include "crewline/dates.hpp"
#include "crewline/errors.hpp"
#include "formats/tables/cells/link_reader.hpp"

namespace crewline::test {

const Task& Reading::task(const std::string& id) const {
  for (const Task& one : project.tasks) {
    if (one.id == id) return one;
  }
  throw std::out_of_range("no task " + id);
}

double Reading::hours(const std::string& id) const {
  const Time periods = task(id).modes.front().duration.front().value;
  return static_cast<double>(periods * project.timeline.value_or(Timeline{}).periodSeconds) / 3600;
}

std::map<std::string, double> Reading::crew(const std::string& id) const {
  std::map<std::string, double> units;
  const auto& demands = task(id).modes.front().demands;
  for (const Resource& resource : project.resources) {
    if (!demands.contains(resource.id)) continue;
    units[resource.id] =
        static_cast<double>(demands.at(resource.id).front()) / static_cast<double>(resource.scale);
  }
  return units;
}

std::string Reading::links() const {
  std::string text;
  for (const Link& link : project.links) {
    if (!text.empty()) text += "; ";
    text += link.from + " " + std::string(formats::tables::lettersOf(link.type)) + " " + link.to;
    if (link.lag != 0) text += (link.lag > 0 ? " +" : " ") + std::to_string(link.lag);
  }
  return text;
}

std::string Reading::outline() const {
  std::string text;
  const auto add = [&text](const std::string& id, const std::optional<std::string>& above) {
    if (above) text += (text.empty() ? "" : " ") + id + "<" + *above;
  };
  for (const Group& group : project.groups) add(group.id, group.parent);
  for (const Task& one : project.tasks) add(one.id, one.group);
  return text;
}

std::string Reading::date(Time time) const {
  return project.timeline ? dateOf(*project.timeline, time) : "no timeline";
}

Reading readTable(const std::string& bytes, ReadOptions options, const std::string& name) {
  Reading reading;
  options.onWarning = [&reading](const std::string& line) { reading.warnings += line + "\n"; };
  reading.project = parse(name, bytes, options);
  return reading;
}

std::string refusalOf(const std::string& bytes, const ReadOptions& options,
                      const std::string& name) {
  try {
    parse(name, bytes, options);
  } catch (const InputError& error) {
    return error.what();
  }
  return {};
}

::testing::AssertionResult mentions(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "[" << part << "] is not in [" << text << "]";
}

std::string zipped(const Parts& parts) {
  const auto little = [](std::size_t value, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value /= 256) text += static_cast<char>(value % 256);
    return text;
  };
  std::string body;
  std::string directory;
  for (const auto& [name, bytes] : parts) {
    const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    std::string header = little(20, 10);
    header.append(little(sum, 4))
        .append(little(bytes.size(), 4))
        .append(little(bytes.size(), 4))
        .append(little(name.size(), 4));
    directory.append("PK\1\2")
        .append(little(20, 2))
        .append(header)
        .append(little(0, 10))
        .append(little(body.size(), 4))
        .append(name);
    body.append("PK\3\4").append(header).append(name).append(bytes);
  }
  return body + directory + "PK\5\6" + little(0, 4) + little(parts.size(), 2) +
         little(parts.size(), 2) + little(directory.size(), 4) + little(body.size(), 6);
}

}  // namespace crewline::test
