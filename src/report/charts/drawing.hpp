#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace crewline::report {

/// The same as the page's.
namespace colour {
constexpr std::string_view kInk = "#1c2733";
constexpr std::string_view kMuted = "#5b6877";
constexpr std::string_view kLine = "#dde3ea";
constexpr std::string_view kClosed = "#f0f2f4";
constexpr std::string_view kLink = "#9aa6b4";
constexpr std::string_view kWork = "#3573b9";
constexpr std::string_view kLoad = "#6f9fd4";
constexpr std::string_view kCritical = "#cf3f36";
constexpr std::string_view kHammock = "#8a6bbf";
constexpr std::string_view kDone = "#a3adb9";
constexpr std::string_view kStored = "#d99a1e";
constexpr std::string_view kGood = "#3aa374";
constexpr std::string_view kWhite = "#fff";
}  // namespace colour

struct Font {
  double size = 11;
  std::string_view colour = colour::kInk;
  bool bold = false;
  std::string_view anchor = "start";
};

struct Pen {
  std::string_view colour;
  double width = 1;
  bool dashed = false;
};

struct Point {
  double x = 0;
  double y = 0;
};

struct LegendKey {
  std::string_view label;
  std::string_view colour;
};

/// A picture of fixed width that grows downwards. It uses neither style sheets nor scripts, so
/// office programs show it as browsers do.
class Drawing {
 public:
  static constexpr double kWidth = 1100;
  static constexpr double kLeft = 20;
  static constexpr double kRight = kWidth - 20;

  void text(double x, double baseline, std::string_view words, const Font& font = {});
  void box(Point corner, Point opposite, std::string_view fill);
  void area(const std::vector<Point>& corners, std::string_view fill);
  void line(const std::vector<Point>& corners, const Pen& pen);
  void dot(Point centre, double radius, std::string_view fill, const Pen& pen);
  /// Adds a line with a title on the left and the keys on the right.
  void heading(std::string_view title, const std::vector<LegendKey>& keys);

  [[nodiscard]] std::string svg(std::string_view title) const;

  double bottom = 0;  ///< Where the next part goes.

 private:
  std::string elements_;
};

}  // namespace crewline::report
