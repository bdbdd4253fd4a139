#pragma once

#include <evolute/core/random.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// Holds bits packed 64 to a word. The bits of the last word beyond `size()` are always 0.
class bit_string {
 public:
  using word_type = std::uint64_t;
  static constexpr std::size_t word_bits = 64;

  bit_string() = default;
  explicit bit_string(std::size_t size) : size_(size), words_((size + word_bits - 1) / word_bits) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  bool operator[](std::size_t i) const {
    // Both ends are read before the branch, which lets the compiler lift it out of a loop.
    const std::int32_t* const flags = unpacked_.flags.data();
    const word_type* const words = words_.data();
    if (!unpacked_.flags.empty()) return flags[i] != 0;
    return ((words[i / word_bits] >> (i % word_bits)) & 1U) != 0;
  }
  void flip(std::size_t i) { toggle(i, true); }
  void set(std::size_t i, bool value) { toggle(i, (*this)[i] != value); }

  /// Returns the number of ones.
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
    unpacked_.flags.clear();
    for (std::size_t w = 0; w < words_.size(); ++w) {
      words_[w] = function(w);
    }
    if (size_ % word_bits != 0) {
      words_.back() &= mask(size_) - 1;
    }
  }

  /// Keeps an integer for each bit as well, until the string is next assigned. A loop that reads
  /// many bits one by one then runs several times as fast, since the compiler can vectorise it.
  void unpack() {
    if (!unpacked_.flags.empty()) return;
    unpacked_.flags.resize(size_);
    for_each_one([&](std::size_t i) { unpacked_.flags[i] = 1; });
  }

  auto fields() {
    // A reader of checkpoints may be about to replace the words.
    if (!unpacked_.flags.empty()) unpacked_.flags.clear();
    return std::tie(size_, words_);
  }
  friend bool operator==(const bit_string& a, const bit_string& b) {
    return a.size_ == b.size_ && a.words_ == b.words_;
  }

 private:
  /// The integers of `unpack`. A copy has none, so it costs no more than the words.
  struct unpacked_bits {
    std::vector<std::int32_t> flags;

    unpacked_bits() = default;
    unpacked_bits(const unpacked_bits& /*other*/) {}
    unpacked_bits(unpacked_bits&&) noexcept = default;
    unpacked_bits& operator=(const unpacked_bits& other) {
      if (this != &other) flags.clear();
      return *this;
    }
    unpacked_bits& operator=(unpacked_bits&&) noexcept = default;
    ~unpacked_bits() = default;
  };

  void toggle(std::size_t i, bool changes) {
    words_[i / word_bits] ^= static_cast<word_type>(changes) << (i % word_bits);
    if (!unpacked_.flags.empty()) unpacked_.flags[i] ^= static_cast<std::int32_t>(changes);
  }
  static word_type mask(std::size_t i) { return word_type{1} << (i % word_bits); }

  std::size_t size_ = 0;
  std::vector<word_type> words_;
  unpacked_bits unpacked_;
};

/// Returns `size` independent bits, each of which is set with probability 1/2.
inline bit_string random_bits(std::size_t size, rng& random) {
  bit_string bits(size);
  bits.assign_words([&](std::size_t /*word*/) { return random(); });
  return bits;
}

}  // namespace evolute
