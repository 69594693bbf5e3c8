#include <fmt/format.h>

#include "crewline/check.hpp"
#include "report/charts/curve_chart.hpp"
#include "report/crews.hpp"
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
<h1>{title}</h1><span class="status" data-status="{status}">{status}</span>{caveat}
<p id="headline">{headline}</p>
<p id="explanation">{explanation}</p>
<dl class="figures">{figures}</dl>
{crews}</header>
<main>
{assumptions}{content}</main>
<footer>{footer}</footer>
</body>
</html>
)";

std::string figureItems(const std::vector<Figure>& figures) {
  std::string items;
  for (const Figure& figure : figures) {
    items += fmt::format("<div><dt>{}</dt><dd><b>{}</b><small>{}</small></dd></div>",
                         escaped(figure.title), escaped(figure.value), escaped(figure.note));
  }
  return items;
}

std::string listItems(const std::vector<std::string>& lines) {
  std::string items;
  for (const std::string& line : lines) items += fmt::format("<li>{}</li>\n", escaped(line));
  return items;
}

std::string crewList(const Verdict& verdict) {
  if (verdict.crews.empty()) return "";
  return fmt::format(
      "<div id=\"crews\"><h2>Crews <small>size × cost of one</small></h2><dl>{}</dl></div>\n",
      figureItems(verdict.crews));
}

/// Stands beside the status, so that the status is not read alone.
std::string caveatLink(const Verdict& verdict) {
  if (verdict.assumptions.empty()) return "";
  return fmt::format(R"(<a id="caveat" class="status" href="#assumptions">{}</a>)",
                     caveatLabel(verdict));
}

std::string assumptionSection(const Verdict& verdict) {
  if (verdict.assumptions.empty()) return "";
  return fmt::format(
      "<section id=\"assumptions\"><h2>Assumptions and warnings <small>{} from reading the file; "
      "the answer holds for the project as it was read</small></h2>\n"
      "<ol tabindex=\"0\">\n{}</ol></section>\n",
      numberLabel(std::ssize(verdict.assumptions)), listItems(verdict.assumptions));
}

std::string wholePage(const Verdict& verdict, const std::string& content, const std::string& engine,
                      double seconds) {
  const std::string footer = fmt::format("Made by Crewline, after {:.2f} s of search{}.", seconds,
                                         engine.empty() ? "" : " with the engine “" + engine + "”");
  return fmt::format(
      kPageFrame, fmt::arg("title", escaped(verdict.title)), fmt::arg("style", kPageStyle),
      fmt::arg("status", statusLabel(verdict.status)),
      fmt::arg("headline", escaped(verdict.headline)),
      fmt::arg("explanation", escaped(fmt::format("{}", fmt::join(verdict.sentences, " ")))),
      fmt::arg("caveat", caveatLink(verdict)), fmt::arg("figures", figureItems(verdict.figures)),
      fmt::arg("crews", crewList(verdict)), fmt::arg("assumptions", assumptionSection(verdict)),
      fmt::arg("content", content), fmt::arg("footer", escaped(footer)));
}

std::string conflictSection(const Result& result) {
  if (!result.conflict || result.conflict->rules.empty()) return "";
  return fmt::format("<section id=\"conflict\"><h2>Rules in conflict</h2><ol>\n{}</ol></section>\n",
                     listItems(conflictSentences(result)));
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
