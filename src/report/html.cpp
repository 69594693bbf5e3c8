#include <fmt/format.h>

#include "crewline/check.hpp"
#include "report/charts/curve_chart.hpp"
#include "report/curve_verdict.hpp"
#include "report/labels.hpp"
#include "report/markup.hpp"
#include "report/page_data.hpp"
#include "report/page_files.hpp"
#include "report/report.hpp"

namespace crewline::report {
namespace {

// The policy makes the browser itself refuse to fetch anything.
constexpr std::string_view kPageFrame = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header id="verdict">
<h1>{title}</h1><span class="status" data-status="{status}">{status}</span>
<p id="headline">{headline}</p>
<p id="explanation">{explanation}</p>
<dl class="figures">{figures}</dl>
</header>
<main>
{content}</main>
<footer>{footer}</footer>
</body>
</html>
)";

std::string wholePage(const Verdict& verdict, const std::string& content, const std::string& engine,
                      double seconds) {
  std::string figures;
  for (const Figure& figure : verdict.figures) {
    figures += fmt::format("<div><dt>{}</dt><dd><b>{}</b><small>{}</small></dd></div>",
                           escaped(figure.title), escaped(figure.value), escaped(figure.note));
  }
  const std::string footer = fmt::format("Made by Crewline, after {:.2f} s of search{}.", seconds,
                                         engine.empty() ? "" : " with the engine “" + engine + "”");
  return fmt::format(
      kPageFrame, fmt::arg("title", escaped(verdict.title)), fmt::arg("style", kPageStyle),
      fmt::arg("status", statusLabel(verdict.status)),
      fmt::arg("headline", escaped(verdict.headline)),
      fmt::arg("explanation", escaped(fmt::format("{}", fmt::join(verdict.sentences, " ")))),
      fmt::arg("figures", figures), fmt::arg("content", content),
      fmt::arg("footer", escaped(footer)));
}

std::string conflictSection(const Result& result) {
  if (!result.conflict || result.conflict->rules.empty()) return "";
  std::string items;
  for (const std::string& sentence : conflictSentences(result)) {
    items += fmt::format("<li>{}</li>\n", escaped(sentence));
  }
  return fmt::format("<section id=\"conflict\"><h2>Rules in conflict</h2><ol>\n{}</ol></section>\n",
                     items);
}

std::string crewsOf(const Project& project, const Result& result) {
  std::vector<std::string> crews;
  for (const Resource& resource : project.resources) {
    const auto peak = result.peaks.find(resource.id);
    if (peak == result.peaks.end() || peak->second == 0) continue;
    crews.push_back(
        fmt::format("{}\u00A0×\u00A0{}", labelOf(resource), amountLabel(resource, peak->second)));
  }
  return fmt::format("{}", fmt::join(crews, ", "));
}

std::string tableLine(const char* tag, const std::vector<std::string>& cells, bool cheapest) {
  std::string line = cheapest ? R"(<tr class="cheapest">)" : "<tr>";
  for (const std::string& cell : cells) line += fmt::format("<{0}>{1}</{0}>", tag, escaped(cell));
  return line + "</tr>\n";
}

std::string pointsSection(const Project& project, const Tradeoff& curve) {
  std::vector<std::string> titles{"Finish by",    "Same crews up to", "Crew cost",
                                  "Proven bound", "Status",           "Crews"};
  if (curve.downtimeCost) titles.insert(titles.end() - 1, "With downtime");
  const auto optionalCost = [&](const std::optional<Amount>& cost) {
    return cost ? costLabel(project, *cost) : "";
  };
  std::string lines;
  for (std::size_t position = 0; position < curve.points.size(); ++position) {
    const TradeoffPoint& point = curve.points[position];
    const Result& result = point.result;
    std::vector<std::string> cells{
        finishLabel(project, point.horizon), finishLabel(project, point.lastHorizon),
        optionalCost(result.objective),      optionalCost(result.bound),
        statusLabel(result.status),          crewsOf(project, result)};
    if (curve.downtimeCost) {
      cells.insert(cells.end() - 1,
                   result.objective ? costLabel(project, totalCost(curve, point)) : "");
    }
    lines += tableLine("td", cells, curve.cheapest == position);
  }
  return fmt::format(
      "<section id=\"points\"><h2>Points of the "
      "curve</h2>\n<table><thead>{}</thead><tbody>\n{}</tbody></table></section>\n",
      tableLine("th", titles, false), lines);
}

}  // namespace

std::string html(const Project& project, const Result& result) {
  if (!hasSchedule(result)) {
    validate(project);
    return wholePage(verdictWithoutSchedule(project, result), conflictSection(result),
                     result.engine, result.seconds);
  }
  Analysis analysis(project, result);
  std::string content;
  if (!analysis.rows.empty()) {
    content = fmt::format(
        "{}<script id=\"data\" type=\"application/json\">{}</script>\n"
        "<script type=\"module\">\n{}</script>\n",
        kScheduleSections, pageData(analysis, result), kScheduleScript);
  }
  return wholePage(scheduleVerdict(analysis, result), content, result.engine, result.seconds);
}

std::string html(const Project& project, const Tradeoff& curve) {
  validate(project);
  Drawing drawing;
  drawCurve(drawing, project, curve);
  std::string content;
  if (drawing.bottom > 0) {
    content = fmt::format("<section id=\"curve\">\n{}</section>\n{}",
                          drawing.svg("Cost against horizon"), pointsSection(project, curve));
  }
  return wholePage(curveVerdict(project, curve), content, "", curve.seconds);
}

}  // namespace crewline::report
