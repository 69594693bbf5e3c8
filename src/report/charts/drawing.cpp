#include "report/charts/drawing.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/markup.hpp"

namespace crewline::report {
namespace {

/// Two decimals, printed without trailing zeros.
double rounded(double coordinate) {
  return std::round(coordinate * 100) / 100;
}

std::string cornerList(const std::vector<Point>& corners) {
  std::string list;
  for (const auto [x, y] : corners) list += fmt::format("{},{} ", rounded(x), rounded(y));
  return list;
}

std::string strokeOf(const Pen& pen) {
  return fmt::format(R"(stroke="{}" stroke-width="{}"{})", pen.colour, pen.width,
                     pen.dashed ? R"( stroke-dasharray="4 3")" : "");
}

}  // namespace

void Drawing::text(double x, double baseline, std::string_view words, const Font& font) {
  elements_ +=
      fmt::format(R"(<text x="{}" y="{}" font-size="{}" fill="{}" text-anchor="{}"{}>{}</text>)"
                  "\n",
                  rounded(x), rounded(baseline), font.size, font.colour, font.anchor,
                  font.bold ? R"( font-weight="bold")" : "", escaped(words));
}

void Drawing::box(Point corner, Point opposite, std::string_view fill) {
  elements_ += fmt::format(R"(<path d="M{0} {1}H{2}V{3}H{0}Z" fill="{4}"/>)"
                           "\n",
                           rounded(corner.x), rounded(corner.y), rounded(opposite.x),
                           rounded(opposite.y), fill);
}

void Drawing::area(const std::vector<Point>& corners, std::string_view fill) {
  elements_ += fmt::format("<polygon points=\"{}\" fill=\"{}\"/>\n", cornerList(corners), fill);
}

void Drawing::line(const std::vector<Point>& corners, const Pen& pen) {
  elements_ += fmt::format("<polyline points=\"{}\" fill=\"none\" {}/>\n", cornerList(corners),
                           strokeOf(pen));
}

void Drawing::dot(Point centre, double radius, std::string_view fill, const Pen& pen) {
  elements_ += fmt::format("<circle cx=\"{}\" cy=\"{}\" r=\"{}\" fill=\"{}\" {}/>\n",
                           rounded(centre.x), rounded(centre.y), radius, fill, strokeOf(pen));
}

void Drawing::heading(std::string_view title, const std::vector<LegendKey>& keys) {
  bottom += 22;
  text(kLeft, bottom, title, {.size = 14, .bold = true});
  double x = kRight;
  for (auto key = keys.rbegin(); key != keys.rend(); ++key) {
    x -= 34 + 5.2 * static_cast<double>(key->label.size());
    box({x, bottom - 8}, {x + 14, bottom}, key->colour);
    text(x + 19, bottom, key->label, {.colour = colour::kMuted});
  }
  bottom += 8;
}

std::string Drawing::svg(std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}"
     role="img" font-family="Segoe UI, Helvetica, Arial, sans-serif">
<title>{2}</title>
<rect width="{0}" height="{1}" fill="#fff"/>
{3}</svg>
)",
      kWidth, std::ceil(bottom + 16), escaped(title), elements_);
}

}  // namespace crewline::report
