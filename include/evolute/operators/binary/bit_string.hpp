#pragma once

#include <evolute/core/random.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// Bits packed 64 to a word. The bits of the last word beyond `size()` are always 0.
class bit_string {
 public:
  using word_type = std::uint64_t;
  static constexpr std::size_t word_bits = 64;

  bit_string() = default;
  explicit bit_string(std::size_t size) : size_(size), words_((size + word_bits - 1) / word_bits) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  bool operator[](std::size_t i) const { return (words_[i / word_bits] & mask(i)) != 0; }
  void flip(std::size_t i) { words_[i / word_bits] ^= mask(i); }
  void set(std::size_t i, bool value) {
    words_[i / word_bits] ^= static_cast<word_type>((*this)[i] != value) << (i % word_bits);
  }

  /// The number of ones.
  [[nodiscard]] std::size_t count() const {
    std::size_t ones = 0;
    for (const word_type word : words_) {
      ones += static_cast<std::size_t>(std::popcount(word));
    }
    return ones;
  }

  /// Calls `function(i)` for each bit that is 1, in order.
  template <std::invocable<std::size_t> Function>
  void for_each_one(Function function) const {
    for (std::size_t w = 0; w < words_.size(); ++w) {
      for (word_type word = words_[w]; word != 0; word &= word - 1) {
        function((w * word_bits) + static_cast<std::size_t>(std::countr_zero(word)));
      }
    }
  }

  [[nodiscard]] std::span<const word_type> words() const { return words_; }

  /// Sets word w to `function(w)`, for each word in order.
  template <std::invocable<std::size_t> Function>
  void assign_words(Function function) {
    for (std::size_t w = 0; w < words_.size(); ++w) {
      words_[w] = function(w);
    }
    if (size_ % word_bits != 0) {
      words_.back() &= mask(size_) - 1;
    }
  }

  auto fields() { return std::tie(size_, words_); }
  friend bool operator==(const bit_string&, const bit_string&) = default;

 private:
  static word_type mask(std::size_t i) { return word_type{1} << (i % word_bits); }

  std::size_t size_ = 0;
  std::vector<word_type> words_;
};

inline bit_string random_bits(std::size_t size, rng& random) {
  bit_string bits(size);
  bits.assign_words([&](std::size_t /*word*/) { return random(); });
  return bits;
}

}  // namespace evolute
