#pragma once

#include <evolute/algorithms/cma_es.hpp>
#include <evolute/problems/fitting/regression.hpp>
#include <evolute/problems/fitting/separable_regression.hpp>

namespace evolute::fitting {

/// Returns CMA-ES, which needs no gradient and learns how a network's parameters depend on each
/// other.
template <neural_network Network>
auto automatic(const regression<Network>& /*problem*/, const cma_settings& settings = {}) {
  return cma_es(settings);
}

/// Returns CMA-ES for the parameters that act nonlinearly.
template <separable_network Network>
auto automatic(const separable_regression<Network>& /*problem*/,
               const cma_settings& settings = {}) {
  return cma_es(settings);
}

}  // namespace evolute::fitting
