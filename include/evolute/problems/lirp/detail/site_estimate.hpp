#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp::detail {

/// Judges sets of sites without routing: a customer pays its share of a full vehicle that goes to
/// it and back from its cheapest open site. That is facility location, searched here by random
/// steps.
template <class Problem>
class site_estimate {
 public:
  explicit site_estimate(const Problem& given) : problem_(&given) {}

  /// Moves sites between the two lists while the estimate falls and the demand has room. The
  /// estimate is rough, so fixed costs get random weights: each call suggests another good set.
  void improve(std::vector<int>& open, std::vector<int>& closed, rng& random) {
    const double overall = std::exp(random.normal(0, common_noise));
    fixed_.clear();
    for (const site& base : problem_->data().sites)
      fixed_.push_back(base.fixed_cost * overall * random.uniform(least_weight, most_weight));
    rank(open);
    const int trials = (std::min)(trials_per_site * problem_->site_count(),
                                  most_work / problem_->customer_count());
    for (int trial = 0; trial < trials; ++trial) {
      const int kind = random.below(4);  // open, close, or swap
      const int in = kind == 1 || closed.empty() ? -1 : closed[random.below(closed.size())];
      const int out = kind == 0 ? -1 : open[random.below(open.size())];
      if (!has_room(open, in, out) || !(change(in, out) < 0)) continue;
      for (const auto& [base, from, to] :
           {std::tuple{in, &closed, &open}, std::tuple{out, &open, &closed}}) {
        if (std::erase(*from, base) > 0) to->push_back(base);
      }
      rank(open);
    }
  }

 private:
  /// The fixed costs get one log-normal weight with this deviation, and each a uniform weight of
  /// its own. More noise gives more varied sets of sites, and worse ones.
  static constexpr double common_noise = 0.3;
  static constexpr double least_weight = 0.8;
  static constexpr double most_weight = 1.2;
  /// A trial looks at every customer, so large instances get fewer.
  static constexpr int trials_per_site = 30;
  static constexpr int most_work = 5'000'000;

  struct choice {
    int site = -1;
    double cheapest = infinity;
    double second = infinity;
  };

  [[nodiscard]] double serving(int stop, int base) const {
    const customer& one = problem_->customer_at(stop);
    if (one.demand <= 0) return 0;
    const double copies =
        (std::min)(problem_->data().vehicle_capacity, problem_->total_demand()) / one.demand;
    const int home = problem_->node_of_site(base);
    return problem_->route_cost(
               base, {copies * one.demand, copies * one.good_returns, copies * one.defect_returns,
                      problem_->travel(home, stop) + problem_->travel(stop, home)}) /
           copies;
  }

  void rank(const std::vector<int>& open) {
    choices_.assign(at(problem_->customer_count()), {});
    for (int stop = 0; stop < problem_->customer_count(); ++stop) {
      choice& best = choices_[at(stop)];
      for (const int base : open) {
        const double cost = serving(stop, base);
        best = cost < best.cheapest
                   ? choice{base, cost, best.cheapest}
                   : choice{best.site, best.cheapest, (std::min)(best.second, cost)};
      }
    }
  }

  [[nodiscard]] bool has_room(const std::vector<int>& open, int in, int out) const {
    double room = in < 0 ? 0 : problem_->site_at(in).capacity;
    for (const int base : open) room += base == out ? 0 : problem_->site_at(base).capacity;
    return room + load_tolerance >= problem_->total_demand();
  }

  /// Returns the change of the estimate if `in` opens and `out` closes; -1 stands for no site.
  [[nodiscard]] double change(int in, int out) const {
    double sum = (in < 0 ? 0 : fixed_[at(in)]) - (out < 0 ? 0 : fixed_[at(out)]);
    for (int stop = 0; stop < problem_->customer_count(); ++stop) {
      const choice& best = choices_[at(stop)];
      sum += (std::min)(best.site == out ? best.second : best.cheapest,
                        in < 0 ? infinity : serving(stop, in)) -
             best.cheapest;
    }
    return sum;
  }

  const Problem* problem_;
  std::vector<double> fixed_;
  std::vector<choice> choices_;
};

}  // namespace evolute::lirp::detail
