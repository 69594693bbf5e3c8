#include "report/crews.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "crewline/costs.hpp"
#include "report/curve_verdict.hpp"
#include "report/labels.hpp"
#include "report/markup.hpp"

namespace crewline::report {
namespace {

std::string unitCostLabel(const Project& project, const Resource& resource) {
  return costLabel(project,
                   static_cast<double>(resource.cost) * static_cast<double>(resource.scale));
}

Amount crewSize(const Result& result, const Resource& resource) {
  const auto peak = result.peaks.find(resource.id);
  return peak == result.peaks.end() ? 0 : peak->second;
}

std::string plainCells(const char* tag, const std::vector<std::string>& texts) {
  std::string cells;
  for (const std::string& text : texts) cells += fmt::format("<{0}>{1}</{0}>", tag, escaped(text));
  return cells;
}

/// `before` is the last point above that has a schedule, if any.
std::string crewCell(const Resource& crew, const Result& result, const Result* before) {
  if (!result.objective) return R"(<td class="crew"></td>)";
  const Amount size = crewSize(result, crew);
  const Amount change = before == nullptr ? 0 : size - crewSize(*before, crew);
  if (change == 0) return fmt::format(R"(<td class="crew">{}</td>)", amountLabel(crew, size));
  return fmt::format(R"(<td class="crew {}">{} <small>({}{})</small></td>)",
                     change < 0 ? "fewer" : "larger", amountLabel(crew, size),
                     change < 0 ? "−" : "+", amountLabel(crew, std::abs(change)));
}

}  // namespace

void explainCrewCost(Verdict& verdict, const Project& project) {
  const Amount scale = costScale(project);
  const bool unpriced = std::ranges::all_of(project.resources, [&](const Resource& resource) {
    return resource.type != ResourceType::Renewable ||
           (resource.cost == 1 && resource.scale == scale);
  });
  verdict.sentences.emplace_back(
      unpriced
          ? "The crew cost is the sum of the crews’ sizes, each the most at work at once."
          : "The crew cost is the sum of each crew’s size, the most at work at once, times the "
            "cost of one member.");
  if (scale > 1) return;
  for (const Resource& resource : project.resources) {
    if (resource.type != ResourceType::Renewable || resource.cost == 0 || resource.scale == 1) {
      continue;
    }
    verdict.sentences.push_back(
        fmt::format("Costs are charged on parts of a unit: one unit of “{}” counts {} times.",
                    labelOf(resource), resource.scale));
    return;
  }
}

void listCrews(Verdict& verdict, const Project& project, const std::vector<Steps>& loads) {
  for (std::size_t position = 0; position < loads.size(); ++position) {
    const Resource& resource = project.resources[position];
    const Amount size = peakOf(loads[position]);
    if (resource.type != ResourceType::Renewable || size == 0) continue;
    verdict.crews.push_back({labelOf(resource), amountLabel(resource, size),
                             fmt::format("× {} = {}", unitCostLabel(project, resource),
                                         costLabel(project, resource.cost * size))});
  }
}

std::string pointsSection(const Project& project, const Tradeoff& curve) {
  std::vector<std::string> titles{"Finish by", "Same crews up to", "Crew cost", "Proven bound",
                                  "Status"};
  if (curve.downtimeCost) titles.emplace_back("With downtime");
  std::string head = plainCells("th", titles);
  std::vector<const Resource*> crews;
  for (const Resource& resource : project.resources) {
    const auto uses = [&](const TradeoffPoint& point) {
      return crewSize(point.result, resource) > 0;
    };
    if (std::ranges::none_of(curve.points, uses)) continue;
    crews.push_back(&resource);
    head += fmt::format(R"(<th class="crew">{} <small>{} each</small></th>)",
                        escaped(labelOf(resource)), unitCostLabel(project, resource));
  }
  const auto optionalCost = [&](const std::optional<Amount>& cost) {
    return cost ? costLabel(project, *cost) : "";
  };
  std::string lines;
  const Result* before = nullptr;
  for (std::size_t position = 0; position < curve.points.size(); ++position) {
    const TradeoffPoint& point = curve.points[position];
    const Result& result = point.result;
    std::vector<std::string> cells{
        finishLabel(project, point.horizon), finishLabel(project, point.lastHorizon),
        optionalCost(result.objective), optionalCost(result.bound), statusLabel(result.status)};
    if (curve.downtimeCost) {
      cells.push_back(result.objective ? costLabel(project, totalCost(curve, point)) : "");
    }
    lines += curve.cheapest == position ? R"(<tr class="cheapest">)" : "<tr>";
    lines += plainCells("td", cells);
    for (const Resource* crew : crews) lines += crewCell(*crew, result, before);
    lines += "</tr>\n";
    if (result.objective) before = &result;
  }
  return fmt::format(
      "<section id=\"points\"><h2>Crews at each point of the curve</h2>\n"
      "<p class=\"note\">A crew that differs from the row above is marked, with the change.</p>\n"
      "<table><thead><tr>{}</tr></thead><tbody>\n{}</tbody></table></section>\n",
      head, lines);
}

}  // namespace crewline::report
