#include <fmt/format.h>

#include "crewline/check.hpp"
#include "report/charts/curve_chart.hpp"
#include "report/charts/schedule_chart.hpp"
#include "report/curve_verdict.hpp"
#include "report/report.hpp"

namespace crewline::report {
namespace {

/// SVG does not wrap text, so this breaks it at spaces, at a width that suits ordinary fonts.
void drawParagraph(Drawing& drawing, std::string_view text, const Font& font) {
  const auto width =
      static_cast<std::size_t>((Drawing::kRight - Drawing::kLeft) / (0.55 * font.size));
  while (!text.empty()) {
    std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
    if (end == std::string_view::npos) end = std::min(text.find(' '), text.size());
    drawing.bottom += 1.45 * font.size;
    drawing.text(Drawing::kLeft, drawing.bottom, text.substr(0, end), font);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

Drawing drawingUnder(const Verdict& verdict) {
  Drawing drawing;
  drawing.bottom = 12;
  const std::string caveat =
      verdict.assumptions.empty() ? "" : ", " + caveatLabel(verdict) + " (see the HTML report)";
  drawParagraph(drawing,
                fmt::format("{} · {}{}", verdict.title, statusLabel(verdict.status), caveat),
                {.size = 13, .colour = colour::kMuted, .bold = true});
  drawParagraph(drawing, verdict.headline, {.size = 21, .bold = true});
  drawing.bottom += 4;
  drawParagraph(drawing, fmt::format("{}", fmt::join(verdict.sentences, " ")), {.size = 13});
  std::vector<std::string> crews;
  crews.reserve(verdict.crews.size());
  for (const Figure& crew : verdict.crews) {
    crews.push_back(fmt::format("{}: {} {}", crew.title, crew.value, crew.note));
  }
  drawParagraph(drawing, fmt::format("{}", fmt::join(crews, " · ")), {.size = 13, .bold = true});
  drawing.bottom += 12;
  return drawing;
}

std::string svgFile(const Drawing& drawing, const Verdict& verdict) {
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + drawing.svg(verdict.title);
}

}  // namespace

std::string svg(const Project& project, const Result& result) {
  if (hasSchedule(result)) {
    const Analysis analysis(project, result);
    const Verdict verdict = scheduleVerdict(analysis, result);
    Drawing drawing = drawingUnder(verdict);
    drawSchedule(drawing, analysis);
    return svgFile(drawing, verdict);
  }
  validate(project);
  const Verdict verdict = verdictWithoutSchedule(project, result);
  Drawing drawing = drawingUnder(verdict);
  for (const std::string& sentence : conflictSentences(result)) {
    drawParagraph(drawing, "• " + sentence, {.size = 13});
  }
  return svgFile(drawing, verdict);
}

std::string svg(const Project& project, const Tradeoff& curve) {
  validate(project);
  const Verdict verdict = curveVerdict(project, curve);
  Drawing drawing = drawingUnder(verdict);
  drawCurve(drawing, project, curve);
  return svgFile(drawing, verdict);
}

}  // namespace crewline::report
