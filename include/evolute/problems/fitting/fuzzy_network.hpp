#pragma once

#include <evolute/problems/fitting/consequent.hpp>
#include <evolute/problems/fitting/firing.hpp>
#include <evolute/problems/fitting/membership.hpp>
#include <evolute/problems/fitting/neural_network.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::fitting {

/// By default this fuzzy network is the fuzzy wavelet network of Zhang, Hu, Gan and Fang
/// (doi:10.1155/2016/4135056). Its output is the mean of the rules' conclusions, weighted by how
/// strongly each fires. The parameters are all dilations, all translations and all weights, each
/// group rule by rule.
template <membership_policy Membership = wavelet_membership, firing_policy Firing = min_firing,
          consequent_policy Consequent = constant_consequent>
struct fuzzy_network {
  /// Where the strengths add up to less, each is raised alike until they reach it. So the output
  /// has no poles, and far from all rules it is the plain mean of their conclusions.
  static constexpr double least_total = 1e-3;
  /// A dilation nearer to 0 is replaced by this value, since it is a divisor.
  static constexpr double least_dilation = 1e-100;

  std::size_t inputs = 3;
  std::size_t rules = 5;
  Membership membership{};
  Firing firing{};
  Consequent consequent{};

  [[nodiscard]] std::size_t weight_count() const { return rules * consequent.count(inputs); }
  [[nodiscard]] std::size_t parameter_count() const { return 2 * rules * inputs + weight_count(); }

  [[nodiscard]] std::vector<interval> ranges(const samples& data) const {
    detail::require_at_least("rules", rules, 1);
    std::vector<interval> all(2 * rules * inputs);
    for (std::size_t k = 0; k < rules * inputs; ++k) {
      const interval input = data.input_range(k % inputs);
      all[k] = {0.03 * input.width(), input.width()};
      all[rules * inputs + k] = input.widened(0.25);
    }
    // A term that grows with an input gets a range of slopes, any other a range of levels.
    const interval level = data.target_range().widened(0.5);
    std::vector<block> probe(inputs, block::Zero());
    for (std::size_t i = 0; i < inputs; ++i) probe[i][1] = data.input_range(i).width();
    for (std::size_t k = 0; k < weight_count(); ++k) {
      const block term = consequent.term(k % consequent.count(inputs), probe);
      const double rise = std::abs(term[1] - term[0]);
      all.push_back(rise > 0 ? interval{-level.width() / rise, level.width() / rise} : level);
    }
    return all;
  }

  [[nodiscard]] block output(std::span<const double> parameters, std::span<const block> x) const {
    return infer(parameters, x.first(inputs)).output();
  }

  void terms(std::span<const double> parameters, std::span<const block> x,
             std::span<block> into) const {
    const std::size_t count = consequent.count(inputs);
    block total = block::Zero();
    for (std::size_t j = 0; j < rules; ++j) total += into[j * count] = strength(parameters, j, x);
    for (std::size_t j = 0; j < rules; ++j) {
      const block part = share(into[j * count], total);
      for (std::size_t k = 0; k < count; ++k)
        into[j * count + k] = part * consequent.term(k, x.first(inputs));
    }
  }

  void add_gradient(std::span<const double> parameters, std::span<const block> x,
                    const block& factors, std::span<double> gradient) const
    requires requires(const Membership& degree, const Firing& joined) {
      degree.slope(factors);
      joined.slope(factors, factors);
    }
  {
    x = x.first(inputs);
    const sums all = infer(parameters, x);
    const block divisor = all.total.cwiseMax(least_total);
    const block pivot = (all.total < least_total).select(all.mean, all.output());
    for (std::size_t j = 0; j < rules; ++j) {
      const block fired = strength(parameters, j, x);
      const block by_conclusion = factors * share(fired, all.total);
      for (std::size_t k = 0; k < consequent.count(inputs); ++k) {
        gradient[first_weight(j) + k] += (by_conclusion * consequent.term(k, x)).sum();
      }
      const block by_strength = factors * (conclusion(parameters, j, x) - pivot) / divisor;
      for (std::size_t i = 0; i < inputs; ++i) {
        const std::size_t k = j * inputs + i;
        const block z = offset(parameters, k, x[i]);
        const block by_offset =
            by_strength * firing.slope(membership(z), fired) * membership.slope(z);
        gradient[k] -= (by_offset * z).sum() / dilation(parameters, k);
        gradient[rules * inputs + k] -= by_offset.sum() / dilation(parameters, k);
      }
    }
  }

 private:
  /// The sums over the rules are those of the strengths, of the conclusions times the strengths,
  /// and of the conclusions divided by the number of rules.
  struct sums {
    block total = block::Zero();
    block weighted = block::Zero();
    block mean = block::Zero();

    [[nodiscard]] block output() const {
      const block divisor = total.cwiseMax(least_total);
      return (weighted + (divisor - total) * mean) / divisor;
    }
  };

  [[nodiscard]] std::size_t first_weight(std::size_t rule) const {
    return 2 * rules * inputs + rule * consequent.count(inputs);
  }
  static double dilation(std::span<const double> parameters, std::size_t k) {
    return std::abs(parameters[k]) < least_dilation ? least_dilation : parameters[k];
  }
  [[nodiscard]] block offset(std::span<const double> parameters, std::size_t k,
                             const block& input) const {
    return (input - parameters[rules * inputs + k]) * (1 / dilation(parameters, k));
  }

  [[nodiscard]] block strength(std::span<const double> parameters, std::size_t rule,
                               std::span<const block> x) const {
    block fired = membership(offset(parameters, rule * inputs, x[0]));
    for (std::size_t i = 1; i < inputs; ++i) {
      fired = firing(fired, membership(offset(parameters, rule * inputs + i, x[i])));
    }
    return fired;
  }

  [[nodiscard]] block share(const block& fired, const block& total) const {
    const block divisor = total.cwiseMax(least_total);
    return (fired + (divisor - total) * (1 / static_cast<double>(rules))) / divisor;
  }

  [[nodiscard]] block conclusion(std::span<const double> parameters, std::size_t rule,
                                 std::span<const block> x) const {
    block value = block::Zero();
    for (std::size_t k = 0; k < consequent.count(inputs); ++k) {
      value += parameters[first_weight(rule) + k] * consequent.term(k, x);
    }
    return value;
  }

  [[nodiscard]] sums infer(std::span<const double> parameters, std::span<const block> x) const {
    sums all;
    for (std::size_t j = 0; j < rules; ++j) {
      const block fired = strength(parameters, j, x);
      const block value = conclusion(parameters, j, x);
      all.total += fired;
      all.weighted += fired * value;
      all.mean += value * (1 / static_cast<double>(rules));
    }
    return all;
  }
};

}  // namespace evolute::fitting
