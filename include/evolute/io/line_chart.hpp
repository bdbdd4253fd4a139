#pragma once

#include <evolute/io/calendar.hpp>
#include <evolute/io/svg.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace evolute::io {

/// One line of a chart.
struct chart_series {
  std::string name{};
  std::vector<point> points{};
};

/// A chart has lines over one pair of axes.
struct line_chart {
  std::string title{};
  std::string x_label{};
  std::vector<chart_series> series{};
  /// Each value holds until the next, as a best cost does. Positive values that span over three
  /// powers of ten then get a logarithmic axis.
  bool steps = false;
  /// Says what the x values are: plain numbers, or times in seconds.
  time_style x_style{};
  /// The outline of an area to shade in the colour of the last series, such as an interval.
  std::vector<point> band{};
  /// Shows each point as a dot, and joins none.
  bool dots = false;
};

/// Returns a number with at most `digits` significant digits.
inline std::string rounded_text(double value, int digits = 7) {
  std::array<char, 40> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value + 0.0,
                                     std::chars_format::general, digits)
                           .ptr};
}

/// Returns about five round values from `low` to `high`, at least `least_step` apart.
inline std::vector<double> axis_ticks(double low, double high, double least_step = 0) {
  const double rough = (high - low) / 6;
  const double power = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = (std::max)(least_step, power * (rough > 5 * power   ? 10
                                                      : rough > 2 * power ? 5
                                                                          : 2));
  std::vector<double> ticks;
  for (double k = std::ceil((low / step) - 1e-9); k * step <= high && ticks.size() < 12; ++k) {
    ticks.push_back(k * step);
  }
  return ticks;
}

/// Returns round values from `low` to `high` with their labels, as numbers or as times.
inline std::vector<axis_mark> axis_marks(double low, double high, const time_style& style) {
  if (style.kind != time_kind::number) return time_marks(low, high, style);
  std::vector<axis_mark> marks;
  for (const double at : axis_ticks(low, high)) marks.push_back({at, rounded_text(at, 10)});
  return marks;
}

namespace detail {

inline bool wants_log_axis(const line_chart& chart) {
  double low = HUGE_VAL;
  double high = 0;
  for (const chart_series& series : chart.series) {
    for (const point& at : series.points) {
      if (at[1] != 0 && std::isfinite(at[1])) {
        low = (std::min)(low, at[1]);
        high = (std::max)(high, at[1]);
      }
    }
  }
  return chart.steps && low > 0 && high > 1000 * low;
}

inline void draw_axes(svg_canvas& canvas, frame inner, const plot_scale& scale, bool log_axis,
                      const time_style& x_style) {
  const svg_style grid{.stroke = "#e2e2e2"};
  const double bottom = inner.top + inner.height;
  for (const auto& [x, label] : axis_marks(scale.range(0).first, scale.range(0).second, x_style)) {
    const double at = scale({x, 0})[0];
    canvas.line({at, inner.top}, {at, bottom}, grid);
    // A long label at the right edge would run out of the picture.
    const bool fits = at + 3.2 * static_cast<double>(label.size()) < inner.left + inner.width + 20;
    if (fits) canvas.text({at, bottom + 16}, label, {.size = 11, .anchor = "middle"});
  }
  for (const double y : axis_ticks(scale.range(1).first, scale.range(1).second, log_axis ? 1 : 0)) {
    const double at = scale({0, y})[1];
    canvas.line({inner.left, at}, {inner.left + inner.width, at}, grid);
    canvas.text({inner.left - 6, at + 4}, log_axis ? "1e" + rounded_text(y) : rounded_text(y, 9),
                {.size = 11, .anchor = "end"});
  }
  canvas.rectangle(inner, {.stroke = "#888"});
}

}  // namespace detail

/// Draws the chart with its axes, and a legend if its series have names. Points that are not finite
/// are left out.
inline void draw(svg_canvas& canvas, frame area, const line_chart& chart) {
  const bool log_axis = detail::wants_log_axis(chart);
  std::vector<std::vector<point>> lines;
  std::vector<point> band = log_axis ? std::vector<point>{} : chart.band;
  std::vector<point> all = band;
  for (const chart_series& series : chart.series) {
    std::vector<point>& line = lines.emplace_back();
    for (point at : series.points) {
      at[1] = log_axis ? std::log10(at[1]) : at[1];
      if (std::isfinite(at[0]) && std::isfinite(at[1])) {
        if (chart.steps && !line.empty()) {
          line.push_back({at[0], line.back()[1]});
        }
        line.push_back(at);
      }
    }
    all.insert(all.end(), line.begin(), line.end());
  }
  const frame inner{area.left + 72, area.top + 26, area.width - 88, area.height - 64};
  const plot_scale scale(all, {inner.left + 4, inner.top + 8, inner.width - 8, inner.height - 16},
                         false);
  detail::draw_axes(canvas, inner, scale, log_axis, chart.x_style);
  if (!band.empty()) {
    std::ranges::transform(band, band.begin(), scale);
    canvas.polyline(band, {.fill = series_color(lines.size() - 1), .opacity = 0.2});
  }
  canvas.text({inner.left, area.top + 16}, chart.title, {.size = 13});
  canvas.text({inner.left + (inner.width / 2), area.top + area.height - 4}, chart.x_label,
              {.anchor = "middle"});
  for (std::size_t k = 0; k < lines.size(); ++k) {
    std::ranges::transform(lines[k], lines[k].begin(), scale);
    if (chart.dots) {
      for (const point& at : lines[k]) canvas.circle(at, 3, {.fill = series_color(k)});
      continue;
    }
    canvas.polyline(lines[k], {.stroke = series_color(k),
                               .width = lines[k].size() > 500 && !chart.steps ? 0.7 : 1.6});
    if (!lines[k].empty() && chart.steps) {
      canvas.circle(lines[k].back(), 2.5, {.fill = series_color(k)});
    }
  }
  for (std::size_t k = 0; k < lines.size(); ++k) {
    canvas.text({inner.left + inner.width - 8, inner.top + (16 * static_cast<double>(k + 1))},
                chart.series[k].name, {.anchor = "end", .color = series_color(k)});
  }
}

}  // namespace evolute::io
