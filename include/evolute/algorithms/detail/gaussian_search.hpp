#pragma once

#include <evolute/numerics/block_rng.hpp>
#include <evolute/numerics/detail/dense.hpp>
#include <evolute/operators/real/columns.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// The recombination weights and learning rates of Hansen's tutorial (arXiv:1604.00772,
/// table 1).
struct adaptation_rates {
  /// The weights are in order of rank. The worse half is negative, and shrinks the covariance along
  /// its steps.
  std::vector<double> weights{};
  /// The variance effective selection mass, which is the effective number of parents.
  double mass = 0;
  double step_path = 0;
  double damping = 0;
  double shape_path = 0;
  double rank_one = 0;
  double rank_many = 0;

  [[gnu::cold]] static adaptation_rates of(std::size_t dimension, std::size_t population,
                                           bool diagonal) {
    const auto n = static_cast<double>(dimension);
    adaptation_rates rates{.weights = std::vector<double>(population)};
    struct {
      double sum = 0;
      double squares = 0;
    } better, worse;
    for (std::size_t rank = 1; rank <= population; ++rank) {
      const double weight =
          std::log(static_cast<double>(population + 1) / static_cast<double>(2 * rank));
      (weight > 0 ? better : worse).sum += std::abs(weight);
      (weight > 0 ? better : worse).squares += weight * weight;
      rates.weights[rank - 1] = weight;
    }
    const double mass = rates.mass = better.sum * better.sum / better.squares;
    rates.step_path = (mass + 2) / (n + mass + 5);
    rates.damping = 1 + 2 * (std::max)(0.0, std::sqrt((mass - 1) / (n + 1)) - 1) + rates.step_path;
    rates.shape_path = (4 + mass / n) / (n + 4 + 2 * mass / n);
    // A diagonal has fewer entries to learn (Ros and Hansen, 2008).
    const double haste = diagonal ? (n + 2) / 3 : 1;
    rates.rank_one = haste * 2 / ((n + 1.3) * (n + 1.3) + mass);
    rates.rank_many = (std::min)(1 - rates.rank_one - 1e-8,
                                 haste * 2 * (mass - 1.75 + 1 / mass) / ((n + 2) * (n + 2) + mass));
    const double negative =
        (std::min)({1 + rates.rank_one / rates.rank_many,
                    1 + 2 * worse.sum * worse.sum / worse.squares / (mass + 2),
                    (1 - rates.rank_one - rates.rank_many) / (n * rates.rank_many)});
    for (double& weight : rates.weights)
      weight *= weight > 0 ? 1 / better.sum : negative / worse.sum;
    return rates;
  }
};

/// The distribution that CMA-ES adapts: mean + step L z, for standard normal z and the
/// Cholesky factor L of the covariance. The triangular factor costs far less than an
/// eigendecomposition and adapts as well (Krause, Arbonès and Igel, 2016). The caller keeps the
/// mean.
class gaussian_search {
 public:
  gaussian_search() = default;
  [[gnu::cold]] gaussian_search(std::size_t dimension, std::size_t population, double step,
                                bool diagonal)
      : size_(dimension),
        diagonal_(diagonal),
        step_(step),
        covariance_(static_cast<Eigen::Index>(dimension), diagonal ? 1 : dimension),
        vectors_(static_cast<Eigen::Index>(dimension), rows) {
    for (std::size_t k = 0; k < size_; ++k) covariance_.data(diagonal_ ? 0 : k)[k] = 1;
    factor_ = covariance_;
    set_population(population);
  }

  /// Changes the population between an update and the next draw. What was learnt is kept.
  [[gnu::cold]] void set_population(std::size_t population) {
    rates_ = adaptation_rates::of(size_, population, diagonal_);
    shaped_ = normals_ = columns<double>(static_cast<Eigen::Index>(size_), population);
  }

  [[nodiscard]] std::size_t population() const { return normals_.size(); }
  [[nodiscard]] std::size_t generations() const { return generations_; }
  [[nodiscard]] bool broken() const { return broken_; }
  [[nodiscard]] bool is_diagonal() const { return diagonal_; }
  [[nodiscard]] double step() const { return step_; }
  void scale_step(double factor) { step_ *= factor; }
  /// Returns the standard deviation along variable `k`.
  [[nodiscard]] double deviation(std::size_t k) const {
    return step_ * std::sqrt(covariance_.data(diagonal_ ? 0 : k)[k]);
  }

  void draw(block_rng& random) {
    random.fill_normal(std::span(normals_.data(0), population() * normals_.stride()), size_);
    for (std::size_t i = 0; i < population(); ++i) {
      std::fill(normals_.data(i) + size_, normals_.data(i + 1), 0.0);
    }
  }

  /// Returns L z for draw `i`. Different draws may be shaped on different threads.
  const double* shape(std::size_t i) {
    const double* normal = normals_.data(i);
    double* shaped = shaped_.data(i);
    if (diagonal_) {
      for (std::size_t k = 0; k < size_; k += lanes<double>)
        store(shaped + k, load(factor_.data(0) + k) * load(normal + k));
    } else {
      multiply_lower(factor_.data(0), size_, factor_.stride(), normal, shaped);
    }
    return shaped;
  }

  /// Makes draw `i` the one that gives this offset in steps, shortened to the length of a long
  /// draw (Hansen, arXiv:1110.4181). The covariance is a full one.
  [[gnu::cold]] void inject(std::size_t i, const double* offset) {
    double* normal = normals_.data(i);
    std::copy_n(offset, size_, normal);
    substitute_forward(factor_.data(0), size_, factor_.stride(), normal);
    double squares = 0;
    for (std::size_t k = 0; k < size_; ++k) squares += normal[k] * normal[k];
    const auto n = static_cast<double>(size_);
    const double longest = std::sqrt(n) + 2 * n / (n + 2);
    scale(normal, (std::min)(1.0, longest / std::sqrt(squares)), normals_.stride());
  }

  /// Exchanges two draws. Both must be shaped again.
  void exchange(std::size_t i, std::size_t j) {
    std::swap_ranges(normals_.data(i), normals_.data(i + 1), normals_.data(j));
  }

  /// Learns from the draws, ranked best first. Returns the move of the mean. Once halted, it
  /// leaves the remaining draws out of the covariance.
  const double* update(std::span<const std::size_t> ranking, const halt& halted) {
    const std::size_t stride = normals_.stride();
    const auto n = static_cast<double>(size_);
    double* move = vectors_.data(mean_move);
    double* path = vectors_.data(step_path);
    const double fresh = std::sqrt(rates_.step_path * (2 - rates_.step_path) * rates_.mass);
    std::fill_n(move, stride, 0.0);
    scale(path, 1 - rates_.step_path, stride);
    for (std::size_t rank = 0; rank < population() / 2; ++rank) {
      add_scaled(move, rates_.weights[rank], shaped_.data(ranking[rank]), 0, stride);
      add_scaled(path, fresh * rates_.weights[rank], normals_.data(ranking[rank]), 0, stride);
    }
    ++generations_;
    const double expected = std::sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    const double length = std::sqrt(dot(path, path, stride)) / expected;
    const double built_up =
        std::sqrt(1 - std::pow(1 - rates_.step_path, 2 * static_cast<double>(generations_)));
    // While the step is far too small, its direction says little about the shape.
    adapt_covariance(ranking, length / built_up < 1.4 + 2 / (n + 1), halted);
    scale(move, step_, stride);
    step_ *= std::exp((std::min)(1.0, rates_.step_path / rates_.damping * (length - 1)));
    return move;
  }

  auto fields(auto&... none) {
    return std::tie(rates_, step_, generations_, unfactored_, broken_, covariance_, factor_,
                    normals_, shaped_, vectors_, none...);
  }

 private:
  enum row : std::size_t { mean_move, step_path, shape_path, rows };

  [[gnu::noinline]] void adapt_covariance(std::span<const std::size_t> ranking, bool steady,
                                          const halt& halted) {
    const std::size_t stride = normals_.stride();
    const double renewal = rates_.shape_path * (2 - rates_.shape_path);
    double* path = vectors_.data(shape_path);
    scale(path, 1 - rates_.shape_path, stride);
    if (steady)
      add_scaled(path, std::sqrt(renewal * rates_.mass), vectors_.data(mean_move), 0, stride);

    double kept = 1 - rates_.rank_one * (steady ? 1 : 1 - renewal);
    for (const double weight : rates_.weights) kept -= rates_.rank_many * weight;
    scale(covariance_.data(0), kept, covariance_.size() * stride);
    // Term 0 is the path, and the others are the draws by rank.
    for (std::size_t term = 0; term <= population() && !halted(); term += 4) {
      std::array<double, 4> weights{term == 0 ? rates_.rank_one : 0};
      std::array<const double*, 4> steps{path, path, path, path};
      for (std::size_t k = term == 0 ? 1 : 0; k < 4 && term + k <= population(); ++k) {
        const std::size_t rank = term + k - 1;
        const double* normal = normals_.data(ranking[rank]);
        steps[k] = shaped_.data(ranking[rank]);
        weights[k] = rates_.rank_many * rates_.weights[rank];
        if (weights[k] < 0)
          weights[k] *= static_cast<double>(size_) / (dot(normal, normal, stride) + 1e-12);
      }
      add_outer_products(weights, steps);
    }
    refactor();
  }

  /// Adds four products at a time, which saves three passes over the covariance.
  void add_outer_products(const std::array<double, 4>& weights,
                          const std::array<const double*, 4>& steps) {
    const auto [a, b, c, d] = steps;
    const std::size_t size = size_;
    for (std::size_t j = 0; j < size; ++j) {
      const std::array w{weights[0] * a[j], weights[1] * b[j], weights[2] * c[j],
                         weights[3] * d[j]};
      double* entries = covariance_.data(diagonal_ ? 0 : j);
      if (diagonal_) {
        entries[j] = entries[j] + w[0] * a[j] + w[1] * b[j] + w[2] * c[j] + w[3] * d[j];
        continue;
      }
      for (std::size_t k = j - j % lanes<double>; k < size; k += lanes<double>) {
        store(entries + k, load(entries + k) + w[0] * load(a + k) + w[1] * load(b + k) +
                               w[2] * load(c + k) + w[3] * load(d + k));
      }
    }
  }

  /// A full covariance is factored again only once it has changed by a noticeable share.
  void refactor() {
    if (diagonal_) {
      for (std::size_t k = 0; k < size_; ++k) {
        broken_ = broken_ || !(covariance_.data(0)[k] > 0);
        factor_.data(0)[k] = std::sqrt(std::abs(covariance_.data(0)[k]));
      }
      return;
    }
    unfactored_ += rates_.rank_one + rates_.rank_many;
    if (unfactored_ * static_cast<double>(size_) < 0.5) return;
    unfactored_ = 0;
    broken_ = !cholesky(covariance_.data(0), factor_.data(0), size_, factor_.stride());
  }

  std::size_t size_ = 0;
  bool diagonal_ = false;
  adaptation_rates rates_;
  double step_ = 0;
  std::size_t generations_ = 0;
  double unfactored_ = 0;
  bool broken_ = false;
  columns<double> covariance_;
  columns<double> factor_;
  columns<double> normals_;
  columns<double> shaped_;
  columns<double> vectors_;
};

}  // namespace evolute::detail
