#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/check_policies.hpp>
#include <evolute/operators/real/swarm.hpp>

#include <cstddef>
#include <span>
#include <tuple>

namespace evolute {

/// The size of a quantum_swarm, which needs at least two particles.
struct quantum_swarm_settings {
  std::size_t particles = 40;

  void check() const { detail::require_at_least("particles", particles, 2); }
};

/// The run state of quantum_swarm. The candidates are the positions, the members their
/// bests.
template <box_problem Problem, class Algorithm>
class quantum_swarm_state : public detail::box_population<Problem> {
  using base = detail::box_population<Problem>;
  using base::candidates_;
  using scalar = typename base::scalar_type;
  enum row : std::size_t { centre, attractor, draws, rows };

 public:
  quantum_swarm_state(const Problem& instance, const Algorithm& algorithm)
      : base(instance, algorithm.settings.particles),
        algorithm_(algorithm),
        work_(instance.bounds().size(), rows) {}

  std::size_t ask(const context& run) {
    block_rng random(run.stream(0));
    if (!this->started()) return this->sample_all(random, run);
    const columns<scalar>& bests = this->members_;
    const std::size_t leader = best_index(this->scores(), this->order());
    const auto factor = static_cast<scalar>(algorithm_.contraction(run.budget_used()));
    const scalar share = scalar{1} / static_cast<scalar>(bests.size());
    work_[centre].setZero();
    for (std::size_t i = 0; i < bests.size(); ++i) work_[centre] += share * bests[i];
    for (std::size_t i = 0; i < bests.size(); ++i) {
      algorithm_.attractor(bests[i], bests[leader], work_[attractor], random);
      random.fill_laplace(work_.span(draws));
      // The draws have a random sign, so the distance from the centre needs no absolute value.
      candidates_[i] = work_[attractor] + factor * (work_[centre] - candidates_[i]) * work_[draws];
      this->confine(i, work_.data(attractor), algorithm_.bound_handling, random);
    }
    return this->present(bests.size(), run);
  }

  void tell(std::span<const score> values, const context& /*run*/) { this->keep_better(values); }

  auto fields() { return this->population_fields(); }

 private:
  Algorithm algorithm_;
  columns<scalar> work_;
};

/// Quantum-behaved particle swarm optimisation (Sun, Feng and Xu, 2004). Each variable is
/// drawn as
///
///     x = attractor +- contraction |mean of the particles' bests - x| ln(1 / uniform)
template <class Attractor = blended_attractor,
          std::invocable<double> Contraction = linear_contraction,
          bound_rule Bounds = halfway_to_bounds>
struct quantum_swarm {
  explicit quantum_swarm(quantum_swarm_settings given = {}, Attractor point = {},
                         Contraction schedule = {}, Bounds rule = {})
      : settings(given), attractor(point), contraction(schedule), bound_handling(rule) {}

  template <box_problem Problem>
    requires swarm_attractor<Attractor, scalar_t<Problem>>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    detail::check_policies(settings, attractor, contraction);
    return quantum_swarm_state<Problem, quantum_swarm>(instance, *this);
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
  auto fields() { return std::tie(settings, attractor, contraction, bound_handling); }

  quantum_swarm_settings settings;
  Attractor attractor;
  Contraction contraction;
  Bounds bound_handling;
};

}  // namespace evolute
