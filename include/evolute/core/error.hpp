#pragma once

#include <evolute/core/detail/floating.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

namespace evolute {

namespace detail {

[[gnu::cold, gnu::noinline]] inline std::string whole_text(bool negative, unsigned long long size) {
  std::array<char, 24> buffer{};
  std::size_t first = buffer.size();
  do {
    buffer[--first] = static_cast<char>('0' + size % 10);
  } while ((size /= 10) > 0);
  if (negative) buffer[--first] = '-';
  return {buffer.data() + first, buffer.size() - first};
}

/// Returns the shortest text that reads back as the same number, in any locale.
template <class Number>
  requires std::is_arithmetic_v<Number>
[[gnu::cold]] std::string to_text(Number value) {
  if constexpr (std::same_as<Number, bool>) {
    return value ? "true" : "false";
  } else if constexpr (std::is_integral_v<Number>) {
    // One conversion for all integer types compiles sooner.
    const bool negative = std::is_signed_v<Number> && value < Number{0};
    const auto bits = static_cast<unsigned long long>(value);
    return whole_text(negative, negative ? 0 - bits : bits);
  } else {
    std::array<char, 64> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
  }
}

inline std::string to_text(std::string_view value) { return std::string(value); }

}  // namespace detail

/// Reports a setting or argument that breaks a rule: "population must be at least 2, but is 1".
class setting_error : public std::invalid_argument {
 public:
  /// `rule` completes "FIELD must ...". `value` is a number or text.
  template <class Value>
  [[gnu::cold, gnu::noinline]] setting_error(std::string_view field, std::string_view rule,
                                             const Value& value)
      : std::invalid_argument(message(field, rule, detail::to_text(value))) {}

 private:
  [[gnu::cold, gnu::noinline]] static std::string message(std::string_view field,
                                                          std::string_view rule,
                                                          const std::string& value) {
    return std::string(field).append(" must ").append(rule).append(", but is ").append(value);
  }
};

/// Reports a lower bound that a feasible solution has refuted: the relaxation or its solver is
/// wrong.
class bound_error : public std::logic_error {
 public:
  [[gnu::cold]] bound_error(double bound, double cost)
      : std::logic_error("the lower bound " + detail::to_text(bound) +
                         " is wrong: a feasible solution costs " + detail::to_text(cost)) {}
};

/// Throws setting_error unless `holds`. State the rule positively, so that NaN fails it.
template <class Value>
void require(bool holds, std::string_view field, std::string_view rule, const Value& value) {
  if (!holds) {
    throw setting_error(field, rule, value);
  }
}

namespace detail {

inline void require_probability(std::string_view field, double value) {
  require(!is_nan(value) && value >= 0 && value <= 1, field, "lie in [0, 1]", value);
}

inline void require_positive(std::string_view field, double value) {
  require(value > 0 && detail::is_finite(value), field, "be positive and finite", value);
}

inline void require_non_negative(std::string_view field, double value) {
  require(value >= 0 && detail::is_finite(value), field, "be finite and not negative", value);
}

template <class Number>
void require_at_least(std::string_view field, Number value, std::type_identity_t<Number> least) {
  if (!(value >= least)) {
    throw setting_error(field, "be at least " + to_text(least), value);
  }
}

}  // namespace detail

}  // namespace evolute
