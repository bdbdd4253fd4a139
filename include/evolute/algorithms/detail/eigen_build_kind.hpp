#pragma once

#include <evolute/core/detail/engines.hpp>
#include <evolute/numerics/detail/pack.hpp>

#include <Eigen/Core>

#include <array>
#include <cstdint>

namespace evolute::detail {

/// The build_kind of an algorithm that uses Eigen, whose allocator and alignment follow the
/// instruction set and the sanitizers.
inline constexpr std::uint64_t eigen_build_kind = [] {
  constexpr std::array<std::uint64_t, 7> parts{
      lanes<double>,
      EIGEN_DEFAULT_ALIGN_BYTES,
      EIGEN_MAX_ALIGN_BYTES,
      EIGEN_MAX_STATIC_ALIGN_BYTES,
      EIGEN_MALLOC_ALREADY_ALIGNED + (2 * sizeof(Eigen::Index)),
      (16 * EIGEN_MAJOR_VERSION) + EIGEN_MINOR_VERSION,
      build_kind<void>};
  std::uint64_t kind = 0;
  for (const std::uint64_t part : parts) kind = (kind << 8U) | (part & 255U);
  return kind;
}();

}  // namespace evolute::detail
