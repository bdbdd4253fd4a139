#pragma once

#include <evolute/core/front.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace evolute::io {

/// Returns a front as CSV: a row for each point, with its objectives and then `cells(solution)`,
/// which is a range of numbers or of text. Throws setting_error unless `columns` names them all,
/// the objectives first.
template <class Solution, std::invocable<const Solution&> Cells>
std::string format_front(const pareto_front<Solution>& front, std::span<const std::string> columns,
                         const Cells& cells) {
  csv_writer csv;
  for (const std::string& name : columns) csv.field(name);
  csv.row();
  for (const front_point<Solution>& each : front) {
    for (const double value : each.objectives) csv.field(value);
    std::size_t width = each.objectives.size();
    for (const auto& cell : cells(each.solution)) {
      csv.field(cell);
      ++width;
    }
    require(columns.size() == width, "the number of column names",
            "be " + std::to_string(width) + ", for the objectives and then the cells",
            columns.size());
    csv.row();
  }
  return csv.text();
}

/// Draws a front whose objectives have these names: a scatter plot for two, and parallel
/// coordinates for more. Each of those axes has the objective's least value at its foot.
template <class Solution>
void draw_front(svg_canvas& canvas, frame area, const pareto_front<Solution>& front,
                std::span<const std::string> names) {
  if (front.empty()) return;
  const std::size_t count = front.front().objectives.size();
  require(names.size() == count, "the number of names", "be that of the objectives", names.size());
  if (count == 2) {
    line_chart chart{.title = names[1], .x_label = names[0], .series = {{}}, .dots = true};
    for (const auto& each : front)
      chart.series[0].points.push_back({each.objectives[0], each.objectives[1]});
    draw(canvas, area, chart);
    return;
  }
  const frame inner{area.left + 50, area.top + 24, area.width - 100, area.height - 64};
  const double foot = inner.top + inner.height;
  std::vector<std::vector<point>> lines(front.size());
  for (std::size_t k = 0; k < count; ++k) {
    const auto value = [k](const front_point<Solution>& each) { return each.objectives[k]; };
    const auto [least, most] = std::ranges::minmax_element(front, {}, value);
    const double low = value(*least);
    const double high = value(*most);
    const double x =
        inner.left + (inner.width * static_cast<double>(k) / static_cast<double>(count - 1));
    for (std::size_t i = 0; i < front.size(); ++i) {
      lines[i].push_back(
          {x, foot - (inner.height * (high > low ? (value(front[i]) - low) / (high - low) : 0.5))});
    }
    canvas.line({x, inner.top}, {x, foot}, {.stroke = "#888"});
    canvas.text({x, inner.top - 8}, rounded_text(high, 4), {.size = 11, .anchor = "middle"});
    canvas.text({x, foot + 16}, rounded_text(low, 4), {.size = 11, .anchor = "middle"});
    canvas.text({x, foot + 34}, names[k], {.anchor = "middle"});
  }
  for (const std::vector<point>& line : lines)
    canvas.polyline(line, {.stroke = series_color(0), .opacity = 0.45});
}

}  // namespace evolute::io
