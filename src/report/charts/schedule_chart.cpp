#include "report/charts/schedule_chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/demands.hpp"
#include "report/charts/axis.hpp"
#include "report/labels.hpp"
#include "report/markup.hpp"

namespace crewline::report {
namespace {

constexpr double kNameLeft = 88;
constexpr double kDurationRight = 335;
constexpr double kCrewLeft = 345;
constexpr double kChartLeft = 500;
constexpr double kRowHeight = 18;
constexpr double kLoadHeight = 52;
/// With more rows than this, names and links go and the bars share a fixed height.
constexpr std::int64_t kMostNamedRows = 500;
constexpr double kOverviewHeight = 900;
constexpr double kNarrowestGap = 4;

std::vector<OutlineRow> withHammocks(const Analysis& analysis) {
  std::vector<OutlineRow> rows = analysis.rows;
  for (OutlineRow& row : hammockRows(analysis.timetable)) rows.push_back(std::move(row));
  return rows;
}

class ScheduleChart {
 public:
  ScheduleChart(Drawing& drawing, const Analysis& analysis)
      : drawing_(drawing),
        analysis_(analysis),
        project_(analysis.project),
        time_{static_cast<double>(analysis.shown.begin),
              static_cast<double>(std::max(analysis.shown.end, analysis.shown.begin + 1)),
              kChartLeft, Drawing::kRight - 16},
        rows_(withHammocks(analysis)),
        named_(std::ssize(rows_) <= kMostNamedRows),
        rowHeight_(named_ ? kRowHeight : kOverviewHeight / static_cast<double>(rows_.size())),
        critical_(project_.tasks.size()),
        middles_(project_.tasks.size()) {
    for (const ChainStep& step : analysis.chain) critical_[step.task] = true;
  }

  void drawTasks() {
    std::vector<LegendKey> keys{{"Work", colour::kWork}, {"Critical chain", colour::kCritical}};
    if (named_) keys.push_back({"Float", colour::kGood});
    const auto begun = [](const Task& task) { return task.actualStart || task.actualFinish; };
    if (std::any_of(project_.tasks.begin(), project_.tasks.end(), begun)) {
      keys.push_back({"Finished", colour::kDone});
    }
    if (named_ && analysis_.stored.finish) keys.push_back({"File’s dates", colour::kStored});
    drawing_.heading("Schedule", keys);
    const double top = drawing_.bottom + kRowHeight;
    const auto middleOf = [&](std::size_t row) {
      return top + (static_cast<double>(row) + 0.5) * rowHeight_;
    };
    const std::vector<OutlineRow>& rows = rows_;
    if (named_) {
      drawColumns(top - 6, "Id", "Duration", "Crew");
      drawing_.text(kNameLeft, top - 6, "Task", {.colour = colour::kMuted});
      drawClosedTime(top);
      for (std::size_t row = 0; row < rows.size(); ++row) drawBehind(rows[row], middleOf(row));
    }
    drawGrid(rowHeight_ * static_cast<double>(rows.size()));
    if (named_) {
      for (const Tie& tie : analysis_.timetable.ties) drawLink(tie);
    } else {
      drawing_.text(Drawing::kLeft, top + 12,
                    countLabel(std::ssize(rows), "row") + ", too many to name",
                    {.colour = colour::kMuted});
    }
    // The chain comes last, since the bars of an overview overlap.
    for (const bool critical : {false, true}) {
      for (std::size_t row = 0; row < rows.size(); ++row) {
        if (isCritical(rows[row]) == critical) drawBar(rows[row], middleOf(row));
      }
    }
  }

  void drawLoads() {
    std::vector<int> used;
    for (int resource = 0; resource < std::ssize(project_.resources); ++resource) {
      const bool renewable = project_.resources[resource].type == ResourceType::Renewable;
      if (renewable && analysis_.isUsed(resource)) used.push_back(resource);
    }
    if (used.empty()) return;
    drawing_.bottom += 10;
    drawing_.heading("Load against capacity",
                     {{"Load", colour::kLoad}, {"Capacity", colour::kInk}});
    double floor = drawing_.bottom + kRowHeight;
    drawGrid(kLoadHeight * static_cast<double>(used.size()));
    for (const int resource : used) drawLoad(resource, floor += kLoadHeight);
  }

 private:
  [[nodiscard]] bool isCritical(const OutlineRow& row) const {
    return row.task != OutlineRow::kHeading && critical_[row.task];
  }

  void drawGrid(double height) {
    const double top = drawing_.bottom + kRowHeight;
    for (const Tick& tick : timeTicks(project_, time_)) {
      drawing_.line({{tick.at, top - 3}, {tick.at, top + height}}, {colour::kLine});
      drawing_.text(tick.at, top - 6, tick.label, {.colour = colour::kMuted, .anchor = "middle"});
    }
    drawing_.bottom = top + height;
  }

  /// The closed stretches within `span` that are wide enough to see, and perhaps a few narrower.
  [[nodiscard]] std::vector<Span> gapsIn(const WorkingTime& open, Span span) const {
    const auto stride =
        static_cast<Time>(kNarrowestGap * (time_.most - time_.least) / (time_.last - time_.first));
    std::vector<Span> gaps;
    for (Time time = std::max<Time>(0, span.begin); time < span.end;) {
      const Span shift = open.shiftFrom(time);
      if (shift.begin > time) {
        const Span gap{std::max(span.begin, open.shiftUpTo(time).end),
                       std::min(shift.begin, span.end)};
        if (gap.end - gap.begin > stride) gaps.push_back(gap);
      }
      time = std::max(shift.end, time + stride);
    }
    return gaps;
  }

  void drawStrip(Span span, double top, double bottom, std::string_view fill) {
    const double left = time_.at(span.begin);
    drawing_.box({left, top}, {std::max(left + 1, time_.at(span.end)), bottom}, fill);
  }

  /// A row without work of its own is shaded like its neighbours.
  void drawClosedTime(double top) {
    const WorkingTime* open = nullptr;
    double bottom = top;
    const auto shadeRun = [&] {
      if (open == nullptr) return;
      for (const Span gap : gapsIn(*open, analysis_.shown)) {
        drawStrip(gap, top, bottom, colour::kClosed);
      }
      top = bottom;
    };
    for (const OutlineRow& row : rows_) {
      if (row.task != OutlineRow::kHeading) {
        const Booking& booking = analysis_.timetable.bookings[row.task];
        if (booking.span.begin < booking.span.end && booking.open != open) {
          shadeRun();
          open = booking.open;
        }
      }
      bottom += kRowHeight;
    }
    shadeRun();
  }

  void drawColumns(double baseline, std::string_view id, std::string_view duration,
                   std::string_view crew) {
    const auto draw = [&](double x, const std::string& words, std::string_view anchor) {
      if (words.empty()) return;
      drawing_.text(x, baseline, words, {.size = 10, .colour = colour::kMuted, .anchor = anchor});
    };
    draw(Drawing::kLeft, shortened(id, 10), "start");
    draw(kDurationRight, std::string(duration), "end");
    draw(kCrewLeft, shortened(crew, 28), "start");
  }

  void addToCrew(std::string& crew, const std::string& id, Amount amount) const {
    if (amount == 0) return;
    const Resource& resource = project_.resources[analysis_.index.resources.find(id)];
    crew += fmt::format("{}{} × {}", crew.empty() ? "" : ", ", labelOf(resource),
                        amountLabel(resource, amount));
  }

  void drawFacts(const OutlineRow& row, double baseline) {
    std::string crew;
    std::string duration;
    if (row.hammock != nullptr) {
      for (const auto& [id, amount] : row.hammock->demands) addToCrew(crew, id, amount);
    } else if (analysis_.isToDo(row.task)) {
      const Booking& booking = analysis_.timetable.bookings[row.task];
      const Time work = booking.durationAt(booking.span.begin);
      duration = fmt::format("{} {}", decimalLabel(analysis_.units.of(work, *booking.open)),
                             analysis_.units.symbol());
      for (const auto& [id, profile] : booking.mode->demands) {
        addToCrew(crew, id, largestDemand(*booking.mode, id, std::max<Time>(1, work)));
      }
    }
    const std::string& id = row.hammock != nullptr ? row.hammock->id : project_.tasks[row.task].id;
    drawColumns(baseline, id == row.name ? "" : id, duration, crew);
  }

  /// The table's cells, the file's dates and the float.
  void drawBehind(const OutlineRow& row, double y) {
    const int indent = std::min(row.depth, 10);
    const bool heading = row.task == OutlineRow::kHeading && row.hammock == nullptr;
    drawing_.text(kNameLeft + 10 * indent, y + 4, shortened(row.name, 36 - 2 * indent),
                  {.bold = heading});
    if (!heading) drawFacts(row, y + 4);
    if (row.task == OutlineRow::kHeading) return;
    middles_[row.task] = y;
    if (!analysis_.isToDo(row.task)) return;

    if (analysis_.stored.moves[row.task]) {
      drawStrip(project_.tasks[row.task].stored.value_or(row.span), y + 6, y + 8, colour::kStored);
    }
    if (analysis_.floats[row.task] > 0) {
      drawStrip({row.span.end, analysis_.late[row.task].end}, y - 0.5, y + 0.5, colour::kGood);
    }
  }

  void drawLink(const Tie& tie) {
    if (!analysis_.isToDo(tie.from) || !analysis_.isToDo(tie.to) || tie.from == tie.to) return;
    const Span first = analysis_.timetable.bookings[tie.from].span;
    const Span second = analysis_.timetable.bookings[tie.to].span;
    const Point from{time_.at(leavesFromStart(tie.link->type) ? first.begin : first.end),
                     middles_[tie.from]};
    const double down = middles_[tie.to] > from.y ? 1 : -1;
    const Point to{time_.at(arrivesAtStart(tie.link->type) ? second.begin : second.end),
                   middles_[tie.to] - 5 * down};
    drawing_.line({from, {to.x, from.y}, to}, {colour::kLink, 0.7});
    drawing_.area({to, {to.x - 2.5, to.y - 4 * down}, {to.x + 2.5, to.y - 4 * down}},
                  colour::kLink);
  }

  void drawBar(const OutlineRow& row, double y) {
    const double half = named_ ? 5 : std::max(isCritical(row) ? 1 : 0.25, rowHeight_ / 2);
    if (row.task == OutlineRow::kHeading) {
      if (named_)
        drawStrip(row.span, y - 2, y + 2, row.hammock != nullptr ? colour::kHammock : colour::kInk);
      return;
    }
    std::string_view fill = isCritical(row) ? colour::kCritical : colour::kWork;
    if (!analysis_.isToDo(row.task)) fill = colour::kDone;
    if (named_ && row.span.begin == row.span.end) {
      const double x = time_.at(row.span.begin);
      drawing_.area({{x, y - half}, {x + half, y}, {x, y + half}, {x - half, y}},
                    fill == colour::kWork ? colour::kInk : fill);
      return;
    }
    Span rest = row.span;
    if (named_ && analysis_.isToDo(row.task)) {
      const Booking& booking = analysis_.timetable.bookings[row.task];
      drawStrip(row.span, y - 1, y + 1, fill);
      if (rest.begin < booking.span.begin) {
        drawStrip({rest.begin, rest.begin < 0 ? 0 : booking.span.begin}, y - half, y + half,
                  colour::kDone);
      }
      rest = booking.span;
      for (const Span gap : gapsIn(*booking.open, booking.span)) {
        drawStrip({rest.begin, gap.begin}, y - half, y + half, fill);
        rest.begin = gap.end;
      }
    }
    drawStrip(rest, y - half, y + half, fill);
  }

  [[nodiscard]] std::vector<Point> stepCorners(const Steps& steps, const Scale& height) const {
    std::vector<Point> corners;
    for (auto step = steps.begin(); step != steps.end() && step->from <= analysis_.shown.end;
         ++step) {
      const double x = time_.at(step->from);
      // Nights too narrow to see would turn a steady load into stripes.
      const bool narrow = step + 1 != steps.end() && time_.at(step[1].from) - x < kNarrowestGap;
      if (narrow && step->value == 0 && !corners.empty()) continue;
      if (!corners.empty()) corners.push_back({x, corners.back().y});
      corners.push_back({x, std::max(height.last, height.at(step->value))});
    }
    corners.push_back({time_.last, corners.back().y});
    return corners;
  }

  void drawLoad(int position, double floor) {
    const Resource& resource = project_.resources[position];
    const Steps& load = analysis_.timetable.loads[position];
    const Amount peak = peakOf(load);
    const Amount capacity = peakOf(resource.capacity);
    // A limit far above the load would flatten it, so it is left to the caption.
    const bool showsLimit = !resource.capacity.empty() && capacity <= 3 * peak;
    const Scale height{0, static_cast<double>(showsLimit ? capacity : peak), floor,
                       floor - kLoadHeight + 8};
    std::string limit = "no limit";
    if (!resource.capacity.empty()) {
      limit = fmt::format("capacity {}{}", resource.capacity.size() > 1 ? "up to " : "",
                          amountLabel(resource, capacity));
    }
    drawing_.text(Drawing::kLeft, floor - 26, shortened(labelOf(resource), 38), {.bold = true});
    drawing_.text(Drawing::kLeft, floor - 12,
                  fmt::format("Peak {} · {}", amountLabel(resource, peak), limit),
                  {.colour = colour::kMuted});
    std::vector<Point> corners = stepCorners(load, height);
    corners.push_back({corners.front().x, floor});
    drawing_.area(corners, colour::kLoad);
    drawing_.line({{Drawing::kLeft, floor}, {time_.last, floor}}, {colour::kLine});
    const Font scale{.size = 9, .colour = colour::kMuted, .anchor = "end"};
    drawing_.text(kChartLeft - 5, floor - 2, "0", scale);
    drawing_.text(kChartLeft - 5, height.last + 6,
                  amountLabel(resource, showsLimit ? capacity : peak), scale);
    drawing_.line({{kChartLeft - 3, height.last}, {kChartLeft, height.last}, {kChartLeft, floor}},
                  {colour::kMuted});
    if (showsLimit) drawing_.line(stepCorners(resource.capacity, height), {colour::kInk});
  }

  Drawing& drawing_;
  const Analysis& analysis_;
  const Project& project_;
  Scale time_;
  std::vector<OutlineRow> rows_;
  bool named_;
  double rowHeight_;
  std::vector<bool> critical_;   // By task.
  std::vector<double> middles_;  // By task.
};

}  // namespace

void drawSchedule(Drawing& drawing, const Analysis& analysis) {
  if (analysis.rows.empty()) return;
  ScheduleChart chart(drawing, analysis);
  chart.drawTasks();
  chart.drawLoads();
}

}  // namespace crewline::report
