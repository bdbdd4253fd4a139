#pragma once

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>
#include <evolute/problems/forecast/metrics.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/series.hpp>

#include "cli/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include <vector>

/// How many values are fitted, tested, and forecast past the end.
struct split {
  std::size_t train;
  std::size_t test;
  std::size_t horizon;
};

/// A model's forecasts beside those of persistence, and the ways to show them.
class results {
 public:
  results(const evolute::forecast::series& data, split parts, evolute::forecast::model model)
      : fitted(std::move(model)),
        data_(data),
        parts_(parts),
        predicted_(tested(fitted)),
        repeated_(tested({})),
        future_(fitted.extend(data.values, parts.horizon)) {}

  evolute::forecast::model fitted;

  /// A person gets the metrics from `summary`, side by side.
  void describe(cli::json& report, bool for_script) const {
    report["model"] = to_string(fitted.kind());
    report["description"] = fitted.description();
    report["train"] = parts_.train;
    report["test"] = parts_.test;
    report["missing"] =
        std::ranges::count_if(data_.values, [](double value) { return std::isnan(value); });
    report["gaps"] = data_.gaps.size();
    if (!for_script) return;
    report["metrics"] = measured(predicted_);
    report["persistence"] = measured(repeated_);
    report["notes"] = data_.notes;
    for (const std::string& reason : undefined()) report["notes"].push_back(reason);
    report["solution"] = {{"predicted", predicted_}, {"forecast", future_}};
  }

  [[nodiscard]] std::string summary() const {
    const auto cell = [](const cli::json& value) {
      return value.is_null() ? "undefined" : evolute::io::rounded_text(value.get<double>(), 6);
    };
    std::string text;
    if (parts_.test > 0) {
      text += fmt::format("\n  {:<22} {:<14} persistence\n", "one step ahead",
                          to_string(fitted.kind()));
      const cli::json own = measured(predicted_);
      const cli::json naive = measured(repeated_);
      for (const auto& item : own.items()) {
        text +=
            fmt::format("  {:<22} {:<14} {}\n", item.key() + (item.key() == "mape" ? " (%)" : ""),
                        cell(item.value()), cell(naive[item.key()]));
      }
    }
    for (const std::string& reason : undefined()) text += "  " + reason + '\n';
    if (future_.empty()) return text;
    text += fmt::format("\n  {:<22}", "past the end");
    for (std::size_t k = 0; k < std::min<std::size_t>(future_.size(), 24); ++k)
      text += ' ' + cell(future_[k]);
    return text + (future_.size() > 24 ? " ... (all are in --output)\n" : "\n");
  }

  /// The test points, then those past the end, which have no actual value.
  [[nodiscard]] std::string csv() const {
    evolute::io::csv_writer table;
    const auto begin_row = [&](std::size_t t) {
      table.field(t + 1);
      if (!data_.times.empty()) table.field(t < data_.times.size() ? data_.times[t] : "");
      t < data_.values.size() && !std::isnan(data_.values[t]) ? table.field(data_.values[t])
                                                              : table.field("");
    };
    table.field("position");
    if (!data_.times.empty()) table.field("time");
    table.row("actual", "predicted", "persistence");
    for (std::size_t k = 0; k < parts_.test; ++k) {
      begin_row(parts_.train + k);
      table.row(predicted_[k], repeated_[k]);
    }
    const double last = evolute::forecast::model().extend(data_.values, 1)[0];
    for (std::size_t k = 0; k < future_.size(); ++k) {
      begin_row(data_.values.size() + k);
      table.row(future_[k], last);
    }
    return table.text();
  }

  /// The test range above, and the end of the series with what follows it below.
  void draw(evolute::io::svg_canvas& canvas, evolute::io::frame area) const {
    const std::size_t size = data_.values.size();
    if (parts_.test > 0) {
      area.height /= 2;
      const std::string title =
          fmt::format("One step ahead: NMSE {}, persistence {}", nmse(predicted_), nmse(repeated_));
      evolute::io::draw(
          canvas, area,
          {title,
           "position",
           {line("actual", actual(), parts_.train), line("predicted", predicted_, parts_.train)}});
      area.top += area.height;
    }
    const std::size_t first =
        size - std::min(size - 1, std::max<std::size_t>(120, 2 * future_.size()));
    evolute::io::line_chart end{"The end of the series",
                                "position",
                                {line("actual", std::span(data_.values).subspan(first), first),
                                 line("predicted", fitted.one_step(data_.values, first), first)}};
    if (!future_.empty()) {
      end.series.push_back(line("past the end", future_, size));
      const auto& seen = end.series[0].points;
      if (!seen.empty()) end.series[2].points.insert(end.series[2].points.begin(), seen.back());
    }
    evolute::io::draw(canvas, area, end);
  }

 private:
  static evolute::io::chart_series line(const char* name, std::span<const double> values,
                                        std::size_t first) {
    evolute::io::chart_series series{name};
    for (const double value : values)
      series.points.push_back({static_cast<double>(++first), value});
    return series;
  }

  [[nodiscard]] std::span<const double> actual() const {
    return std::span(data_.values).subspan(parts_.train, parts_.test);
  }

  [[nodiscard]] std::vector<double> tested(const evolute::forecast::model& model) const {
    return model.one_step(std::span(data_.values).first(parts_.train + parts_.test), parts_.train);
  }

  [[nodiscard]] cli::json measured(const std::vector<double>& forecasts) const {
    const auto number = [](std::optional<double> value) {
      return value ? cli::json(*value) : cli::json();
    };
    const auto all = evolute::forecast::measure(actual(), forecasts);
    return {{"mse", number(all.mse)},
            {"nmse", number(all.nmse)},
            {"mape", number(all.mape)},
            {"r", number(all.r)},
            {"ce", number(all.ce)}};
  }

  [[nodiscard]] std::string nmse(const std::vector<double>& forecasts) const {
    const auto value = evolute::forecast::measure(actual(), forecasts).nmse;
    return value ? evolute::io::rounded_text(*value, 4) : "undefined";
  }

  [[nodiscard]] std::vector<std::string> undefined() const {
    const auto all = evolute::forecast::measure(actual(), predicted_);
    if (all.points == 0) return {"there are no metrics: no value is tested"};
    std::vector<std::string> reasons;
    if (!all.mape)
      reasons.push_back(
          fmt::format("MAPE is undefined: {} of the test values are zero", all.zeros));
    if (!all.nmse)
      reasons.emplace_back("NMSE, r and CE are undefined: the test values are constant");
    if (all.nmse && !all.r) reasons.emplace_back("r is undefined: the forecasts are constant");
    return reasons;
  }

  const evolute::forecast::series& data_;
  split parts_;
  std::vector<double> predicted_;
  std::vector<double> repeated_;
  std::vector<double> future_;
};
