#include <evolute/numerics/block_rng.hpp>
#include <evolute/numerics/vector_math.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

TEST_CASE("vector functions keep their error bounds") {
  evolute::rng random(3);
  std::vector<double> input(20'003);
  std::vector<double> output(input.size());
  const auto worst = [&](auto exact, bool relative) {
    long double error = 0;
    for (std::size_t i = 0; i < input.size(); ++i) {
      const long double value = exact(static_cast<long double>(input[i]));
      error = std::max(error, std::abs(output[i] - value) / (relative ? std::abs(value) : 1));
      if (std::isnan(output[i])) return 1.0L;
    }
    return error;
  };
  for (const double range : {1.0, 30.0, 1e6, 1e12}) {
    for (double& x : input) x = random.uniform(-range, range);
    evolute::vector_cos(input, output);
    CHECK(worst([](long double x) { return std::cos(x); }, false) < 1e-15);
  }
  for (const double range : {1e-3, 2.0, 708.0}) {
    for (double& x : input) x = random.uniform(-range, range);
    evolute::vector_exp(input, output);
    CHECK(worst([](long double x) { return std::exp(x); }, true) < 1e-15);
    input = output;
    evolute::vector_log(input, output);
    CHECK(worst([](long double x) { return std::log(x); }, true) < 1e-15);
  }
}

TEST_CASE("vector functions treat special values as the standard ones do") {
  const double infinity = std::numeric_limits<double>::infinity();
  const std::vector<double> input{0, -1000, infinity, std::nan(""), 1};
  std::vector<double> output(5);
  evolute::vector_exp(input, output);
  CHECK((output[0] == 1 && output[1] == 0 && output[2] == infinity && std::isnan(output[3])));
  evolute::vector_log(input, output);
  CHECK(
      (output[0] == -infinity && std::isnan(output[1]) && std::isnan(output[3]) && output[4] == 0));
  evolute::vector_cos(input, output);
  CHECK((output[0] == 1 && std::isnan(output[2]) && std::isnan(output[3])));
  output.pop_back();
  CHECK_THROWS_WITH(evolute::vector_cos(input, output), mentions("size"));
}

TEST_CASE("passing over the padding of points leaves their normal draws as they were") {
  for (const std::size_t length : {1U, 8U, 11U}) {
    const std::size_t stride = (length + 7) / 8 * 8;
    std::vector<double> all(3 * stride);
    std::vector<double> some(all.size());
    evolute::block_rng(evolute::rng(1)).fill_normal(std::span(all));
    evolute::block_rng(evolute::rng(1)).fill_normal(std::span(some), length);
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i % stride < length) CHECK(some[i] == all[i]);
    }
  }
}

TEST_CASE("blocks of random numbers follow their distributions") {
  evolute::block_rng random(evolute::rng(5));
  std::vector<double> values(40'001);
  // Kolmogorov-Smirnov at the 0.1% level, and no correlation between neighbouring lanes.
  const auto follows = [&](auto cumulative) {
    const auto size = static_cast<double>(values.size());
    double product = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
      product += (cumulative(values[i]) - 0.5) * (cumulative(values[i - 1]) - 0.5);
    }
    std::sort(values.begin(), values.end());
    double gap = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      gap = std::max(gap, std::abs(cumulative(values[i]) - static_cast<double>(i) / size));
    }
    return gap < 1.95 / std::sqrt(size) && std::abs(12 * product) < 3.3 * std::sqrt(size);
  };
  random.fill_uniform(std::span(values));
  CHECK(follows([](double x) { return x; }));
  random.fill_normal(std::span(values));
  CHECK(follows([](double x) { return std::erfc(-x / std::sqrt(2)) / 2; }));
  random.fill_laplace(std::span(values));
  CHECK(follows([](double x) { return x < 0 ? std::exp(x) / 2 : 1 - std::exp(-x) / 2; }));
}
