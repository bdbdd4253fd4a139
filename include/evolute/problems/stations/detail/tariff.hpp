#pragma once

namespace evolute::stations::detail {

/// Says what a search charges for each user short of the required coverage, and refunds for each
/// above. With a refund, a station that wins users cheaply pays off before another has given some
/// up.
struct tariff {
  double price = 0;
  double refund = 0;

  [[nodiscard]] double operator()(double shortfall) const {
    return shortfall * (shortfall > 0 ? price : refund);
  }
};

}  // namespace evolute::stations::detail
