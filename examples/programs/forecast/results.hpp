#pragma once

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>
#include <evolute/problems/forecast/draw.hpp>
#include <evolute/problems/forecast/horizon.hpp>
#include <evolute/problems/forecast/metrics.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <nlohmann/json.hpp>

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
  /// The share of the values that an interval should hold.
  double interval = 0.9;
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
        future_(evolute::forecast::look_ahead(fitted, data, parts.horizon, parts.interval)),
        rolling_(evolute::forecast::rolling_test(
            fitted, data, parts.train, parts.train + parts.test, parts.interval, parts.horizon)) {}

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
    if (!data_.unit.empty()) report["unit"] = data_.unit;
    if (!for_script) return;
    report["horizon"] = parts_.horizon;
    report["interval"] = parts_.interval;
    report["seasons"] = fitted.seasons();
    report["rolling"] = rolled();
    report["metrics"] = measured(predicted_);
    report["persistence"] = measured(repeated_);
    report["notes"] = data_.notes;
    for (const std::string& reason : undefined()) report["notes"].push_back(reason);
    report["solution"] = {{"predicted", predicted_},
                          {"forecast", future_.values},
                          {"lower", future_.lower},
                          {"upper", future_.upper}};
    for (std::size_t k = 0; k < parts_.horizon && data_.is_timed(); ++k) {
      report["solution"]["times"].push_back(data_.time(data_.values.size() + k));
    }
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
    if (rolling_.points > 0 && parts_.horizon > 1) {
      text += fmt::format("\n  1 to {} steps ahead, from {} origins: mean absolute error\n",
                          rolling_.steps, rolling_.origins);
      text += fmt::format("  {:<22} {}\n", to_string(fitted.kind()), cell(rolling_.mae));
      for (const auto& [season, mae] : rolling_.naive) {
        text += fmt::format("  {:<22} {}\n",
                            season == 1 ? "persistence" : fmt::format("seasonal naive, {}", season),
                            cell(mae));
      }
    }
    if (rolling_.points > 0)
      text += fmt::format("  {:<22} {:.1f}%\n", "within the interval", 100 * rolling_.coverage);
    if (parts_.horizon == 0) return text;
    constexpr std::size_t most_rows = 24;
    text += fmt::format("\n  {:<22} {:<14} {:g}% interval\n", "past the end", "forecast",
                        100 * parts_.interval);
    for (std::size_t k = 0; k < std::min(parts_.horizon, most_rows); ++k) {
      const std::string time = data_.time(data_.values.size() + k);
      text +=
          fmt::format("  {:<22} {:<14} {} to {}\n", time.empty() ? fmt::format("+{}", k + 1) : time,
                      cell(future_.values[k]), cell(future_.lower[k]), cell(future_.upper[k]));
    }
    return text + (parts_.horizon > most_rows ? "  ... (all are in --output)\n" : "");
  }

  /// The test points, then those past the end, which have no actual value.
  [[nodiscard]] std::string csv() const {
    evolute::io::csv_writer table;
    const auto begin_row = [&](std::size_t t) {
      table.field(t + 1);
      if (!data_.times.empty()) table.field(data_.time(t));
      t < data_.values.size() && !std::isnan(data_.values[t]) ? table.field(data_.values[t])
                                                              : table.field("");
    };
    table.field("position");
    if (!data_.times.empty()) table.field("time");
    table.row("actual", "predicted", "persistence", "lower", "upper");
    for (std::size_t k = 0; k < parts_.test; ++k) {
      begin_row(parts_.train + k);
      table.row(predicted_[k], repeated_[k], "", "");
    }
    const double last = evolute::forecast::model().extend(data_.values, 1)[0];
    for (std::size_t k = 0; k < parts_.horizon; ++k) {
      begin_row(data_.values.size() + k);
      table.row(future_.values[k], last, future_.lower[k], future_.upper[k]);
    }
    return table.text();
  }

  /// The test range above, and the end of the series with what follows it below.
  void draw(evolute::io::svg_canvas& canvas, evolute::io::frame area) const {
    if (parts_.test > 0) {
      area.height /= 2;
      evolute::forecast::draw_test(data_, fitted, parts_.train, parts_.train + parts_.test, canvas,
                                   area);
      area.top += area.height;
    }
    evolute::forecast::draw(data_, fitted, future_, canvas, area);
  }

 private:
  [[nodiscard]] cli::json rolled() const {
    if (rolling_.points == 0) return nullptr;
    cli::json test{{"steps", rolling_.steps},
                   {"origins", rolling_.origins},
                   {"mae", rolling_.mae},
                   {"coverage", rolling_.coverage}};
    for (const auto& [season, mae] : rolling_.naive)
      test["seasonal_naive"].push_back({{"season", season}, {"mae", mae}});
    return test;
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
  evolute::forecast::prediction future_;
  evolute::forecast::rolling_result rolling_;
};
