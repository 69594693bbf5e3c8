#include "report/charts/curve_chart.hpp"

#include <algorithm>

#include "crewline/costs.hpp"
#include "report/charts/axis.hpp"
#include "report/curve_verdict.hpp"
#include "report/labels.hpp"

namespace crewline::report {
namespace {

constexpr double kPlotLeft = 100;
constexpr std::string_view kUnproven = "#f9ebc9";

/// With a margin, which also gives a single value some room. No time or cost is below 0.
Scale paddedScale(double least, double most, double share, double first, double last) {
  const double margin = std::max({0.5, (most - least) * share, most * 1e-9});
  return {std::max(0.0, least - margin), most + margin, first, last};
}

class CurveChart {
 public:
  CurveChart(Drawing& drawing, const Project& project, const Tradeoff& curve,
             const std::vector<const TradeoffPoint*>& points)
      : drawing_(drawing),
        project_(project),
        curve_(curve),
        points_(points),
        time_(paddedScale(static_cast<double>(points.front()->horizon),
                          static_cast<double>(points.back()->lastHorizon), 0.03, kPlotLeft,
                          Drawing::kRight - 16)) {}

  /// Plots the crews plus `downtime` for each period.
  void plot(std::string_view title, double downtime, double height) {
    drawing_.heading(title, {{"Proven best", colour::kWork},
                             {"Best found", colour::kStored},
                             {"Down to the proven bound", kUnproven}});
    const auto parts = static_cast<double>(costScale(project_));
    const auto total = [downtime, parts](const std::optional<Amount>& crews, Time horizon) {
      return (static_cast<double>(crews.value_or(0)) + downtime * static_cast<double>(horizon)) /
             parts;
    };
    std::vector<double> values;
    for (const TradeoffPoint* point : points_) {
      values.insert(values.end(), {total(point->result.bound, point->horizon),
                                   total(point->result.objective, endOf(*point))});
    }
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    const double top = drawing_.bottom + 6;
    const Scale cost = paddedScale(*least, *most, 0.14, top + height, top);
    const auto place = [&](const std::optional<Amount>& crews, Time horizon) {
      return Point{time_.at(horizon), cost.at(total(crews, horizon))};
    };
    std::vector<Point> staircase;
    for (const TradeoffPoint* point : points_) {
      const Result& result = point->result;
      const Point left = place(result.objective, point->horizon);
      const Point right = place(result.objective, endOf(*point));
      staircase.insert(staircase.end(), {left, right});
      if (result.status == Status::Optimal) continue;
      const Point lowLeft = place(result.bound, point->horizon);
      drawing_.area({left, right, place(result.bound, endOf(*point)), lowLeft}, kUnproven);
      drawing_.line({left, lowLeft}, {colour::kStored, 1, true});
    }
    drawAxes(cost);
    drawing_.line(staircase, {colour::kWork, 1.8});
    for (const TradeoffPoint* point : points_) {
      drawPoint(*point, place(point->result.objective, point->horizon));
    }
  }

 private:
  /// A cost holds until the next horizon, where the next point takes over.
  [[nodiscard]] Time endOf(const TradeoffPoint& point) const {
    return point.lastHorizon + (&point == points_.back() ? 0 : 1);
  }

  void drawAxes(const Scale& cost) {
    for (const Tick& tick : numberTicks(cost, 34)) {
      drawing_.line({{time_.first, tick.at}, {time_.last, tick.at}}, {colour::kLine});
      drawing_.text(time_.first - 8, tick.at + 4, tick.label,
                    {.colour = colour::kMuted, .anchor = "end"});
    }
    drawing_.line({{time_.first, cost.first}, {time_.last, cost.first}}, {colour::kLink});
    const Font centred{.colour = colour::kMuted, .anchor = "middle"};
    for (const Tick& tick : timeTicks(project_, time_)) {
      drawing_.line({{tick.at, cost.first}, {tick.at, cost.first + 4}}, {colour::kLink});
      drawing_.text(tick.at, cost.first + 17, tick.label, centred);
    }
    drawing_.bottom = cost.first + 34;
    drawing_.text((time_.first + time_.last) / 2, drawing_.bottom,
                  project_.timeline ? "Horizon" : "Horizon, in periods", centred);
  }

  void drawPoint(const TradeoffPoint& point, Point at) {
    const bool proven = point.result.status == Status::Optimal;
    drawing_.dot(at, 4, proven ? colour::kWork : colour::kWhite,
                 {proven ? colour::kWork : colour::kStored, 2});
    if (!curve_.cheapest || &point != &curve_.points.at(*curve_.cheapest)) return;
    drawing_.dot(at, 9, "none", {colour::kGood, 2});
    const bool onTheLeft = at.x < (time_.first + time_.last) / 2;
    drawing_.text(at.x + (onTheLeft ? 8 : -8), at.y + 22,
                  "Cheapest: " + finishLabel(project_, point.horizon),
                  {.size = 12, .bold = true, .anchor = onTheLeft ? "start" : "end"});
  }

  Drawing& drawing_;
  const Project& project_;
  const Tradeoff& curve_;
  const std::vector<const TradeoffPoint*>& points_;
  Scale time_;
};

}  // namespace

void drawCurve(Drawing& drawing, const Project& project, const Tradeoff& curve) {
  const std::vector<const TradeoffPoint*> points = pricedPoints(curve);
  if (points.empty()) return;
  CurveChart chart(drawing, project, curve, points);
  chart.plot("Crew cost against horizon", 0, curve.downtimeCost ? 220 : 360);
  if (curve.downtimeCost) chart.plot("Crews and downtime together", *curve.downtimeCost, 220);
}

}  // namespace crewline::report
