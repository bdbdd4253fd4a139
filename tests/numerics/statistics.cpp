#include <evolute/numerics/statistics.hpp>

#include "support/catch.hpp"

#include <cmath>
#include <vector>

// The expected values are those of SciPy 1.10: ttest_ind(equal_var=False) and mannwhitneyu.
TEST_CASE("summaries and tests agree with SciPy") {
  const std::vector<double> a{27.5, 21.0, 19.0, 23.6, 17.0, 17.9,
                              16.9, 20.1, 21.9, 22.6, 23.1, 19.6};
  const std::vector<double> b{27.1, 22.0, 20.8, 23.4, 23.4, 23.5, 25.8, 22.0, 24.8, 20.2};
  const std::vector<double> c{1.5, 9, 3.25, 7};
  const std::vector<double> d{8, 12.5, 10, 11, 6, 30};
  const auto close = [](double value) { return Approx(value).epsilon(1e-10); };

  CHECK(evolute::mean(a) == close(20.85));
  CHECK(evolute::standard_deviation(a) == close(3.1));
  CHECK(evolute::median(a) == close(20.55));
  CHECK(evolute::quantile(b, 0.9) == close(25.93));
  CHECK(evolute::welch_test(a, b).statistic == close(-2.173880809651));
  CHECK(evolute::welch_test(a, b).p_value == close(0.04222535709526));
  CHECK(evolute::mann_whitney_test(a, b).statistic == close(29));
  CHECK(evolute::mann_whitney_test(a, b).p_value == close(0.04419390781031));
  CHECK(evolute::welch_test(c, d).statistic == close(-1.965032450015));
  CHECK(evolute::welch_test(c, d).p_value == close(0.09029460681487));
  CHECK(evolute::mann_whitney_test(c, d).statistic == close(3));
  CHECK(evolute::mann_whitney_test(c, d).p_value == close(0.06666666666667));
  CHECK(evolute::welch_test(c, a).statistic == close(-8.107754134254));
  CHECK(evolute::welch_test(c, a).p_value == close(0.000578803354534));
  CHECK(evolute::mann_whitney_test(c, a).statistic == close(0));
  CHECK(evolute::mann_whitney_test(c, a).p_value == close(0.001098901098901));
}

TEST_CASE("degenerate samples have defined statistics") {
  const std::vector<double> low{0.1, 0.1, 0.1};
  const std::vector<double> high{2, 2};
  CHECK(evolute::variance(low) == 0);
  CHECK(evolute::welch_test(low, low).p_value == 1);
  CHECK(evolute::welch_test(low, high).p_value == 0);
  CHECK(evolute::mann_whitney_test(low, low).p_value == 1);
  CHECK(evolute::ranks(std::vector{5.0, std::nan(""), 1.0, 5.0}) ==
        std::vector{2.5, 4.0, 1.0, 2.5});
  CHECK_THROWS_WITH(evolute::mean({}), mentions("at least 1"));
}
