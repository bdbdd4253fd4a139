#pragma once

#include <evolute/problems/functions.hpp>

#ifdef EVOLUTE_HAVE_PAGMO
#include <pagmo/algorithm.hpp>
#include <pagmo/algorithms/cmaes.hpp>
#include <pagmo/algorithms/de.hpp>
#include <pagmo/algorithms/de1220.hpp>
#include <pagmo/algorithms/pso.hpp>
#include <pagmo/algorithms/sade.hpp>
#include <pagmo/population.hpp>

#include <cstddef>
#include <utility>

/// One of our test functions as a pagmo problem, so that both libraries pay the same for it.
struct pagmo_function {
  const evolute::functions::instance* function = nullptr;

  [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& x) const {
    return {function->cost(evolute::box<>::view_type(x.data(), function->bounds().size()))};
  }
  [[nodiscard]] std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() const {
    const auto& bounds = function->bounds();
    return {{bounds.lower().begin(), bounds.lower().end()},
            {bounds.upper().begin(), bounds.upper().end()}};
  }
};

template <class Algorithm>
pagmo::population run_pagmo(const evolute::functions::instance& function,
                            const Algorithm& algorithm, std::size_t size, unsigned seed) {
  return algorithm.evolve(pagmo::population(pagmo_function{&function}, size, seed));
}
#endif
