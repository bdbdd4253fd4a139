#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include <evolute/io/line_chart.hpp>
#include <evolute/io/svg.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Draws a Gantt chart. Type A is blue, type B orange and a late job black; a thin line below a bar
/// is the job's window.
inline void draw(const instance& data, const schedule& genes, io::svg_canvas& canvas,
                 io::frame area) {
  const std::vector<double> starts = data.starts(genes);
  const double first = data.job_at(data.by_release().front()).release;
  double last = first;
  for (std::size_t k = 0; k < genes.size(); ++k)
    last = (std::max)(last, starts[k] + data.time(genes[k].job, genes[k].line));
  // A distant due time, which may mean no deadline, must not squeeze the bars.
  last = (std::max)(last, (std::min)((std::ranges::max)(data.jobs(), {}, &job::due).due,
                                     last + (last - first) / 2));
  const calendar& terms = data.calendar();
  const auto label = [&](double time) {
    return terms.is_dated() ? terms.format(time) : io::rounded_text(terms.in_file(time), 10);
  };
  const io::frame inner{area.left + 50, area.top, area.width - 90, area.height - 40};
  const double pixels = last > first ? inner.width / (last - first) : 1;
  const auto x = [&](double time) {
    return inner.left + ((std::min)(time, last) - first) * pixels;
  };
  const double bottom = inner.top + inner.height;
  for (const auto& [at, text] :
       io::axis_marks(terms.in_file(first), terms.in_file(last), terms.style)) {
    const double place = x(terms.from_file(at));
    canvas.line({place, inner.top}, {place, bottom}, {.stroke = "#e2e2e2"});
    canvas.text({place, bottom + 14}, text, {.size = 11, .anchor = "middle"});
  }
  const double band = inner.height / data.lines();
  const double height = (std::min)(0.55 * band, 60.0);
  const auto top = [&](int line) { return inner.top + band * (line + 0.4) - height / 2; };
  for (int line = 0; line < data.lines(); ++line) {
    canvas.text({area.left, top(line) + height / 2 + 4}, "line " + std::to_string(line + 1));
  }
  std::vector<int> drawn(detail::at(data.lines()));
  for (std::size_t k = 0; k < genes.size(); ++k) {
    const auto [index, line] = genes[k];
    const job& task = data.job_at(index);
    const double end = starts[k] + data.time(index, line);
    const double width = x(end) - x(starts[k]);
    const auto color =
        x(end) > x(task.due) + 1e-6 ? "#222" : io::series_color(data.is_b(index) ? 1 : 0);
    canvas.rectangle({x(starts[k]), top(line), width, height},
                     {.fill = color, .stroke = "white", .width = (std::min)(1.0, width / 8)},
                     task.id + ": " + label(starts[k]) + " to " + label(end));
    const double below = top(line) + height * (1.08 + 0.08 * (drawn[detail::at(line)]++ % 5));
    canvas.line({x(task.release), below}, {x(task.due), below}, {.stroke = color, .opacity = 0.5});
    if (width > 5.6 * static_cast<double>(task.id.size())) {
      canvas.text({x(starts[k]) + width / 2, top(line) + height / 2 + 3}, task.id,
                  {.size = 9, .anchor = "middle", .color = "white"});
    }
  }
  canvas.text({inner.left, bottom + 34}, "type A", {.color = io::series_color(0)});
  canvas.text({inner.left + 55, bottom + 34}, "type B", {.color = io::series_color(1)});
  canvas.text({inner.left + 110, bottom + 34}, "thin lines: time windows");
}

}  // namespace evolute::scheduling
