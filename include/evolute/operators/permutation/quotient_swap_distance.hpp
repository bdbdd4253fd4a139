#pragma once

#include <evolute/operators/permutation/permutation.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace evolute {

namespace detail {

/// Finds the largest number of cycles that any rotation i -> p[(i + r) mod n] of a permutation p
/// has.
template <class Index>
class rotation_cycles {
 public:
  template <class Order>
  std::size_t operator()(const Order& a, const Order& b) {
    require_equal_lengths(a, b);
    size_ = a.size();
    load(a, b);
    bound_rotations();
    const auto likeliest = std::ranges::max_element(bound_) - bound_.begin();
    std::size_t most = cycles<1>(static_cast<std::size_t>(likeliest));
    bound_[static_cast<std::size_t>(likeliest)] = 0;
    for (std::size_t first = 0; first < size_;) {
      if (bound_[first] <= 6 * most + 5) {
        ++first;
      } else {
        most = (std::max)(most, cycles<lanes>(first));
        first += lanes;
      }
    }
    return most;
  }

 private:
  static constexpr std::size_t lanes = 16;

  template <class Order>
  void load(const Order& a, const Order& b) {
    inverse_.resize(size_);
    repeated_.resize((2 * size_) + lanes);
    for (std::size_t i = 0; i < size_; ++i) {
      inverse_[static_cast<std::size_t>(a[i])] = static_cast<Index>(i);
    }
    for (std::size_t i = 0; i < size_; ++i) {
      repeated_[i] = inverse_[static_cast<std::size_t>(b[i])];
    }
    for (std::size_t i = size_; i < repeated_.size(); ++i) {
      repeated_[i] = repeated_[i - size_];
    }
    for (std::size_t i = 0; i < size_; ++i) {
      inverse_[repeated_[i]] = static_cast<Index>(i);
    }
  }

  /// With f fixed points and t 2-cycles, a rotation has at most f + t + (n - f - 2t) / 3 cycles;
  /// bound_ is six times that. Places u and v form a 2-cycle of some rotation exactly if
  /// u + p[u] = v + p[v] (mod n), so chaining equal sums finds all.
  void bound_rotations() {
    const auto wrapped = [&](std::size_t value) { return value < size_ ? value : value - size_; };
    bound_.assign(size_, 2 * size_);
    latest_.assign(size_, size_);
    earlier_.resize(size_);
    for (std::size_t u = 0; u < size_; ++u) {
      bound_[wrapped(u + size_ - repeated_[u])] += 4;
      earlier_[u] = std::exchange(latest_[wrapped(u + repeated_[u])], u);
      for (std::size_t v = earlier_[u]; v < size_; v = earlier_[v]) {
        bound_[wrapped(v + size_ - repeated_[u])] += 2;
      }
    }
  }

  /// Returns the largest number of cycles among `Lanes` rotations from `first` on. Each place in
  /// turn is spliced out of its cycle, and counts if it is alone there. That has no branch and no
  /// chain of dependent loads, so the lanes overlap in the processor.
  template <std::size_t Lanes>
  std::size_t cycles(std::size_t first) {
    const std::size_t size = size_;
    links_.resize(2 * size * lanes);
    Index* const next = links_.data();
    Index* const previous = next + (size * Lanes);
    std::array<Index, Lanes> shift{};
    for (std::size_t lane = 0; lane < Lanes; ++lane) {
      shift[lane] = static_cast<Index>((first + lane) % size);
    }
    for (std::size_t i = 0; i < size; ++i) {
      std::array<Index, Lanes> row{};
      const Index place = inverse_[i];
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const auto back = static_cast<Index>(place - shift[lane]);
        row[lane] = (std::min)(back, static_cast<Index>(back + size));
      }
      std::copy_n(row.data(), Lanes, previous + (i * Lanes));
      std::copy_n(repeated_.data() + i + first, Lanes, row.data());
      std::copy_n(row.data(), Lanes, next + (i * Lanes));
    }
    for (std::size_t i = 0; i < size; ++i) {
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const Index after = next[(i * Lanes) + lane];
        const Index before = previous[(i * Lanes) + lane];
        next[(before * Lanes) + lane] = after;
        previous[(after * Lanes) + lane] = before;
      }
    }
    std::array<Index, Lanes> count{};
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const auto hit = static_cast<Index>(next[(i * Lanes) + lane] == static_cast<Index>(i));
        count[lane] = static_cast<Index>(count[lane] + hit);
      }
    }
    return *std::ranges::max_element(count);
  }

  std::size_t size_ = 0;
  std::vector<Index> repeated_;
  std::vector<Index> inverse_;
  std::vector<Index> links_;
  std::vector<std::size_t> bound_;
  std::vector<std::size_t> latest_;
  std::vector<std::size_t> earlier_;
};

}  // namespace detail

/// The distance is the least number of swaps that turn one permutation into some rotation of the
/// other. It takes O(n^2) time, and O(n) for close permutations.
class quotient_swap_distance {
 public:
  template <permutation_like Order>
  double operator()(const Order& a, const Order& b) {
    if (a == b) {
      return 0;
    }
    return static_cast<double>(a.size() - (a.size() < 32768 ? narrow_(a, b) : wide_(a, b)));
  }

 private:
  detail::rotation_cycles<std::uint16_t> narrow_;
  detail::rotation_cycles<std::uint32_t> wide_;
};

}  // namespace evolute
