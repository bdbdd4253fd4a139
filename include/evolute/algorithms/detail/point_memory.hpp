#pragma once

#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Remembers the scores of the points that have been evaluated, by a 64-bit hash of each, in a
/// table with open addressing.
class point_memory {
 public:
  /// The key is never 0, which marks an empty place.
  template <class Scalar>
  static std::uint64_t key_of(const Scalar* point, std::size_t size) {
    std::uint64_t key = 0;
    for (std::size_t k = 0; k < size; ++k) {
      const double value = point[k] == 0 ? 0 : point[k];  // -0 is 0
      key += mix_bits(std::bit_cast<std::uint64_t>(value) + (k + 1) * golden_gamma);
    }
    return key == 0 ? 1 : key;
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Returns the score of a point. A new point is added, and `size` grows.
  score& operator[](std::uint64_t key) {
    if (2 * size_ >= places_.size()) {
      std::vector<place> old(places_.empty() ? 64 : 4 * places_.size());
      old.swap(places_);
      for (const place& each : old) {
        if (each.key != 0) places_[place_of(each.key)] = each;
      }
    }
    place& found = places_[place_of(key)];
    size_ += found.key == 0 ? 1 : 0;
    found.key = key;
    return found.value;
  }

  /// Returns the score of a point, or null if it is new.
  [[nodiscard]] const score* find(std::uint64_t key) const {
    if (size_ == 0) return nullptr;
    const place& found = places_[place_of(key)];
    return found.key == key ? &found.value : nullptr;
  }

  void insert(const point_memory& other) {
    for (const place& each : other.places_) {
      if (each.key != 0) (*this)[each.key] = each.value;
    }
  }

  auto fields(auto&... none) { return std::tie(places_, size_, none...); }

 private:
  struct place {
    std::uint64_t key = 0;
    score value{};
  };

  [[nodiscard]] std::size_t place_of(std::uint64_t key) const {
    std::size_t at = key & (places_.size() - 1);
    while (places_[at].key != 0 && places_[at].key != key) at = (at + 1) & (places_.size() - 1);
    return at;
  }

  std::vector<place> places_;  ///< a power of two of them
  std::size_t size_ = 0;
};

}  // namespace evolute::detail
