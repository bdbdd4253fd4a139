#include <evolute/problems/forecast.hpp>

#include "support/contract.hpp"
#include "support/data.hpp"

#include <cmath>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace ev = evolute;
namespace forecast = evolute::forecast;

namespace {

forecast::model fit_briefly(std::span<const double> training,
                            const forecast::instance_settings& settings,
                            std::uint64_t evaluations = 50) {
  const forecast::instance problem(training, settings);
  return problem.decode(
      ev::solve(problem, forecast::automatic(problem), ev::max_evaluations(evaluations)).best);
}

double test_error(const forecast::model& fitted, std::span<const double> values,
                  std::size_t train) {
  return forecast::measure(values.subspan(train), fitted.one_step(values, train))
      .nmse.value_or(ev::infinity);
}

std::vector<double> logistic_map(std::size_t size) {
  std::vector<double> values{0.3};
  while (values.size() < size) values.push_back(3.9 * values.back() * (1 - values.back()));
  return values;
}

}  // namespace

TEST_CASE("a changed value changes no earlier forecast, and a saved model forecasts the same") {
  for (std::size_t kind = 0; kind < forecast::model_names.size(); ++kind) {
    INFO(forecast::model_names[kind]);
    std::vector<double> values = logistic_map(300);
    values[40] = values[230] = std::nan("");
    const auto fitted = fit_briefly(std::span(values).first(200),
                                    {.model = static_cast<forecast::model_kind>(kind)});
    const std::vector<double> before = fitted.one_step(values, 1);
    for (const std::size_t changed : {1, 77, 200, 231, 298}) {
      for (const double value : {-1e6, 0.5}) {
        std::vector<double> other = values;
        other[changed] = value;
        const std::vector<double> after = fitted.one_step(other, 1);
        CHECK(static_cast<std::size_t>(std::ranges::mismatch(before, after).in1 - before.begin()) ==
              changed);
      }
    }
    const forecast::model loaded = forecast::parse_model(forecast::format_model(fitted));
    CHECK(loaded.one_step(values, 1) == before);
    CHECK(loaded.extend(values, 5) == fitted.extend(values, 5));

    const std::vector<double> future = fitted.extend(values, 5);
    values.insert(values.end(), future.begin(), future.end());
    CHECK_THAT(fitted.one_step(values, 300), Catch::Matchers::Approx(future));
  }
}

TEST_CASE("the automatic preset takes a population, or says that it cannot") {
  const forecast::series data = forecast::generate({.points = 60});
  const auto first_generation = [&](forecast::model_kind kind) {
    const forecast::instance problem(data, {.model = kind});
    const auto algorithm = forecast::automatic(problem, {.population = 7});
    return ev::solve(problem, algorithm, ev::max_generations(1)).evaluations;
  };
  CHECK(first_generation(forecast::model_kind::arima) == 7);
  CHECK(first_generation(forecast::model_kind::rbf) == 7);
  CHECK_THROWS_WITH(first_generation(forecast::model_kind::bp), mentions("population must be 0"));
}

TEST_CASE("a saved model is a warm start, and ARIMA's gradient is that of its squared errors") {
  const std::vector<double> values = logistic_map(40);
  const forecast::instance problem(values,
                                   {.model = forecast::model_kind::arima, .order = {1, 1, 0}});
  const Eigen::VectorXd x{{0.25}};
  const forecast::model saved = forecast::parse_model(forecast::format_model(problem.decode(x)));
  CHECK(problem.encode(saved)[0] == 0.25);
  CHECK(saved.description() == "ARIMA(1,1,0)");
  CHECK_THROWS_WITH(problem.encode(forecast::model()), mentions("be arima"));

  double squares = 0;
  double slope = 0;
  for (std::size_t t = 2; t < values.size(); ++t) {
    const double before = values[t - 1] - values[t - 2];
    const double error = 0.25 * before - (values[t] - values[t - 1]);
    squares += error * error;
    slope += 2 * error * before;
  }
  Eigen::VectorXd slopes;
  problem.gradient(x, slopes);
  CHECK(slopes[0] / problem.cost(x) == Approx(slope / squares));
}

TEST_CASE("ARIMA recovers a known process, and continues a parabola") {
  ev::rng random(6);
  std::vector<double> values{0};
  double change = 0;
  double shock = 0;
  while (values.size() < 1500) {
    const double next = random.normal();
    change = 0.6 * change + next + 0.3 * std::exchange(shock, next);
    values.push_back(values.back() + change);
  }
  const auto fitted =
      fit_briefly(values, {.model = forecast::model_kind::arima, .order = {1, 1, 1}}, 200);
  const auto& filter = std::get<forecast::detail::arima_filter>(
      forecast::detail::model_access::parts(fitted).predictor);
  CHECK(filter.autoregression[0] == Approx(0.6).margin(0.06));
  CHECK(filter.moving_average[0] == Approx(0.3).margin(0.06));
  CHECK(forecast::detail::arima_filter{.differences = 3}.run(std::vector{1.0, 4.0, 9.0}, 2) ==
        std::vector{0.0, 1.0, 7.0, 16.0, 25.0});
}

TEST_CASE("the automatic model learns a map, a trend with seasons, and that a random walk is one") {
  const std::vector<double> map = logistic_map(400);
  CHECK(test_error(fit_briefly(std::span(map).first(300), {}), map, 300) <
        0.05);  // Linear terms leave 0.66.

  std::vector<double> seasons;
  for (int t = 0; t < 214; ++t) seasons.push_back(2 * t + 10 * (t % 7) * (t % 7));
  const auto training = std::span(seasons).first(200);
  CHECK_THAT(
      fit_briefly(training, {}).extend(training, 14),
      Catch::Matchers::Approx(std::vector(seasons.begin() + 200, seasons.end())).margin(0.5));

  ev::rng random(8);
  std::vector<double> walk{0};
  while (walk.size() < 1500) walk.push_back(walk.back() + random.normal());
  CHECK(test_error(fit_briefly(std::span(walk).first(400), {}), walk, 400) <
        1.05 * test_error({}, walk, 400));
}

TEST_CASE("constant, short and faulty series get a clear answer") {
  const std::vector level(30, 0.1);
  CHECK(forecast::fit(level).kind() == forecast::model_kind::persistence);
  CHECK(forecast::fit(level).extend(level, 2) == std::vector{0.1, 0.1});
  CHECK_THROWS_WITH(forecast::instance(std::vector{1.0, 2.0, 4.0}),
                    mentions("at least 8 for the model auto, but is 3"));
  CHECK_THROWS_WITH(forecast::instance(std::vector{1.0, ev::infinity}), mentions("values[1]"));
  CHECK_THROWS_WITH(forecast::instance(level, {.window = 0}), mentions("window"));
  for (std::size_t size = 8; size < 40; ++size) {
    std::vector<double> values = logistic_map(size + 3);
    values[1] = values[2] = values[size] = std::nan("");
    CHECK(std::abs(fit_briefly(values, {}, 1).extend(values, 1)[0]) < 3);
  }
}

TEST_CASE("the training presets keep the contract", "[threads]") {
  const std::vector<double> values = logistic_map(40);
  const forecast::instance problem(values,
                                   {.model = forecast::model_kind::fwnn, .window = 1, .rules = 2});
  using any = ev::any_algorithm<contract::watched<forecast::instance>>;
  for (const any& algorithm :
       {any(forecast::qpso()), any(forecast::ga()), any(forecast::gradient())}) {
    contract::check(problem, algorithm);
  }
  contract::check(forecast::instance(values, {.model = forecast::model_kind::persistence}),
                  any(forecast::gradient()), 9);
}

TEST_CASE("gradient descent trains, and recovers from a rate that diverges") {
  const forecast::instance problem(logistic_map(64),
                                   {.model = forecast::model_kind::bp, .window = 1});
  for (const double rate : {0.05, 50.0}) {
    const ev::any_algorithm<forecast::instance> descent =
        ev::gradient_descent({.learning_rate = rate});
    CHECK(ev::solve(problem, descent, ev::max_generations(600)).cost < 0.05);
  }
}

TEST_CASE("on real traffic, the baselines match another implementation and auto keeps up") {
  // NMSE of persistence, and of ARIMA(5,1,3) from statsmodels 0.13.
  for (const auto& [name, persistence, arima] :
       {std::tuple{"internet-traffic-data-in-bits-fr.csv", 0.00562, 0.00570},
        std::tuple{"bellcore_ethernet.txt", 1.480, 0.902}}) {
    const auto file = data_file(std::string("traffic/") + name);
    if (!file) return;
    std::vector<double> values = forecast::read(*file).values;
    values.resize(3100);
    const auto training = std::span(values).first(1000);
    CHECK(test_error({}, values, 1000) == Approx(persistence).epsilon(0.002));
    CHECK(test_error(fit_briefly(training, {.model = forecast::model_kind::arima}, 1200), values,
                     1000) == Approx(arima).epsilon(0.05));
    CHECK(test_error(fit_briefly(training, {}, 200), values, 1000) <
          1.02 * std::min(persistence, arima));
  }
}

TEST_CASE("the intervals of a random walk widen as the root of the horizon") {
  evolute::rng random(5);
  forecast::series walk{.values = {0}};
  while (walk.values.size() < 8000) walk.values.push_back(walk.values.back() + random.normal());
  const auto fitted = forecast::for_horizon({}, walk, {.steps = 9, .train = 6000});
  const auto made = forecast::look_ahead(fitted, walk, 9);
  CHECK(made.values == std::vector(9, walk.values.back()));
  CHECK(made.upper[0] - made.lower[0] == Approx(2 * 1.645).epsilon(0.2));
  CHECK(made.upper[8] - made.lower[8] == Approx(2 * 1.645 * 3).epsilon(0.2));
  CHECK(forecast::rolling_test(fitted, walk, 6000, 8000).coverage == Approx(0.9).margin(0.05));
}

TEST_CASE("the inputs for a horizon depend on no value from the origin on") {
  namespace detail = forecast::detail;
  const std::vector<double> values = forecast::generate({.points = 1600}).values;
  for (const detail::season_pair seasons : {detail::season_pair{}, {96, 0}, {96, 672}}) {
    const detail::seasonal_view whole(values, seasons, {5});
    for (const std::size_t origin : {800U, 1400U}) {
      const detail::seasonal_view known({values.data(), origin}, seasons, {5});
      for (const std::size_t ahead : {1U, 94U, 95U, 96U, 671U, 900U}) {
        detail::seasonal_view::inputs one;
        detail::seasonal_view::inputs other;
        CHECK(whole.at(origin, ahead, one) == known.at(origin, ahead, other));
        CHECK(one == other);
      }
      CHECK(whole.unrest(origin) == known.unrest(origin));
    }
  }
}
