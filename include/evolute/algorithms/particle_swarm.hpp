#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/check_policies.hpp>
#include <evolute/operators/real/swarm.hpp>

#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The defaults are Clerc and Kennedy's constriction coefficients.
struct particle_swarm_settings {
  std::size_t particles = 40;
  double inertia = 0.7298;
  /// The pulls towards the particle's own best point and towards its guide's.
  double cognitive = 1.49618;
  double social = 1.49618;
  /// The longest step, as a share of a variable's range.
  double speed_limit = 0.5;

  void check() const {
    detail::require_at_least("particles", particles, 1);
    require(inertia >= -1 && inertia <= 1, "inertia", "lie in [-1, 1]", inertia);
    detail::require_non_negative("cognitive", cognitive);
    detail::require_non_negative("social", social);
    detail::require_positive("speed_limit", speed_limit);
  }
};

/// The run state of particle_swarm. The candidates are the positions, the members their
/// bests.
template <box_problem Problem, class Algorithm>
class particle_swarm_state : public detail::box_population<Problem> {
  using base = detail::box_population<Problem>;
  using base::candidates_;
  using base::members_;
  using scalar = typename base::scalar_type;
  enum row : std::size_t { own_draws, social_draws, previous, fastest, rows };

 public:
  particle_swarm_state(const Problem& instance, const Algorithm& algorithm)
      : base(instance, algorithm.settings.particles),
        algorithm_(algorithm),
        velocities_(candidates_),
        work_(instance.bounds().size(), rows),
        guides_(candidates_.size()) {
    for (Eigen::Index k = 0; k < this->bounds().size(); ++k) {
      work_[fastest][k] =
          static_cast<scalar>(algorithm.settings.speed_limit * this->bounds().width(k));
    }
  }

  std::size_t ask(const context& run) {
    block_rng random(run.stream(0));
    if (!this->started()) {
      // Each particle sets out halfway to another random point.
      this->sample_each(random, run);
      velocities_ = candidates_;
      this->sample_all(random, run);
      for (std::size_t i = 0; i < guides_.size(); ++i) {
        velocities_[i] = (velocities_[i] - candidates_[i]) / 2;
      }
      return guides_.size();
    }
    algorithm_.topology(this->scores(), this->order(), std::span(guides_));
    for (std::size_t i = 0; i < guides_.size(); ++i) {
      random.fill_uniform(std::span(work_.data(own_draws), 2 * work_.stride()));
      fly(i);
      if (this->confine(i, work_.data(previous), algorithm_.bound_handling, random)) {
        velocities_[i] = candidates_[i] - work_[previous];
      }
    }
    return this->present(guides_.size(), run);
  }

  void tell(std::span<const score> values, const context& /*run*/) { this->keep_better(values); }

  auto fields() { return std::tuple_cat(this->population_fields(), std::tie(velocities_)); }

 private:
  void fly(std::size_t i) {
    using detail::load;
    const auto inertia = static_cast<scalar>(algorithm_.settings.inertia);
    const auto cognitive = static_cast<scalar>(algorithm_.settings.cognitive);
    const auto social = static_cast<scalar>(algorithm_.settings.social);
    const std::size_t stride = work_.stride();
    const scalar* own_best = members_.data(i);
    const scalar* guide = members_.data(guides_[i]);
    scalar* position = candidates_.data(i);
    scalar* velocity = velocities_.data(i);
    scalar* work = work_.data(0);
    for (std::size_t k = 0; k < stride; k += detail::lanes<scalar>) {
      const auto x = load(position + k);
      const auto limit = load(work + fastest * stride + k);
      const auto pulled =
          inertia * load(velocity + k) +
          cognitive * load(work + own_draws * stride + k) * (load(own_best + k) - x) +
          social * load(work + social_draws * stride + k) * (load(guide + k) - x);
      const auto step = detail::smaller(detail::larger(pulled, -limit), limit);
      detail::store(work + previous * stride + k, x);
      detail::store(velocity + k, step);
      detail::store(position + k, x + step);
    }
  }

  Algorithm algorithm_;
  columns<scalar> velocities_;
  columns<scalar> work_;
  std::vector<std::size_t> guides_;
};

/// Particle swarm optimisation (Kennedy and Eberhart, 1995). A particle that leaves the box
/// keeps as its velocity the step that it really made.
template <class Topology = global_topology, bound_rule Bounds = halfway_to_bounds>
struct particle_swarm {
  explicit particle_swarm(particle_swarm_settings given = {}, Topology neighbors = {},
                          Bounds rule = {})
      : settings(given), topology(neighbors), bound_handling(rule) {}

  template <box_problem Problem>
    requires swarm_topology<Topology, decltype(cost_order_of(std::declval<const Problem&>()))>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    detail::check_policies(settings, topology);
    return particle_swarm_state<Problem, particle_swarm>(instance, *this);
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
  auto fields() { return std::tie(settings, topology, bound_handling); }

  particle_swarm_settings settings;
  Topology topology;
  Bounds bound_handling;
};

}  // namespace evolute
