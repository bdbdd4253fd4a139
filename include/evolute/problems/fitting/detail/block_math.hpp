#pragma once

#include <evolute/numerics/vector_math.hpp>
#include <evolute/problems/fitting/samples.hpp>

#include <cstddef>

// No lane depends on another, so a sample's result is the same whatever shares its block.
namespace evolute::fitting::detail {

using namespace evolute::detail;

/// Applies `function` to each pack of `values`, which are first brought within `limit` of 0.
template <class Function>
inline block map_within(const block& values, double limit, Function function) {
  block result;
  for (std::size_t k = 0; k < block_size; k += lanes<double>) {
    const real_pack value = smaller(
        larger(evolute::detail::load(values.data() + k), broadcast(-limit)), broadcast(limit));
    store(result.data() + k, function(value));
  }
  return result;
}

/// Beyond this offset a Gaussian is below 1e-31, and is taken as level.
inline constexpr double widest_offset = 12;

inline real_pack bell(real_pack z) { return exp_reduced(-0.5 * z * z); }

inline block bell(const block& z) {
  return map_within(z, widest_offset, [](real_pack value) { return bell(value); });
}

inline block block_tanh(const block& x) {
  return map_within(x, 20,
                    [](real_pack value) { return 1.0 - 2.0 / (exp_reduced(value + value) + 1.0); });
}

}  // namespace evolute::fitting::detail
