#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include <evolute/core/any_algorithm.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/mating/preference.hpp>
#include <evolute/operators/mating/similarity.hpp>

namespace cli {

inline std::vector<std::string> mating_names() {
  return {"adaptive", "near", "far", "random", "simple-hybrid", "galan", "ishibuchi"};
}

/// The run state of any_mating. A checkpoint holds the state of the chosen matcher alone.
template <class Solution>
struct any_matcher {
  using distance = std::function<double(const Solution&, const Solution&)>;
  using members_type = std::span<const evolute::individual<Solution>>;

  // Exactly one of them has a value.
  std::optional<evolute::hungarian_matcher<distance>> hungarian{};
  std::optional<evolute::detail::preference_matcher<distance>> preference{};
  std::optional<evolute::detail::similarity_matcher<distance>> similarity{};

  template <evolute::cost_order Order>
  void operator()(members_type members, std::span<evolute::couple> couples, const Order& better,
                  const evolute::context& run) {
    if (hungarian) (*hungarian)(members, couples, better, run);
    if (preference) (*preference)(members, couples, better, run);
    if (similarity) (*similarity)(members, couples, better, run);
  }

  void observe(members_type members, std::span<const evolute::couple> couples,
               members_type children, const evolute::context& run) {
    if (hungarian) hungarian->observe(members, couples, children, run);
    if (preference) preference->observe(members, couples, children, run);
  }

  auto fields() { return std::tuple(if_present(hungarian), if_present(preference)); }

 private:
  template <class Matcher>
  static evolute::detail::field_if<Matcher> if_present(std::optional<Matcher>& matcher) {
    return {matcher.has_value(), matcher ? &*matcher : nullptr};
  }
};

/// A mating policy that is chosen at run time, so that one genetic algorithm serves all choices.
template <class Distance>
struct any_mating {
  static constexpr evolute::policy_role role = evolute::policy_role::mating;
  enum class family : std::uint8_t { hungarian, preference, similarity };

  family chosen = family::hungarian;
  /// Its distance serves the other families too, whose settings are the defaults.
  evolute::hungarian_mating<Distance> hungarian{};

  template <evolute::problem Problem>
  [[nodiscard]] auto bind(const Problem& instance, const evolute::context& run) const {
    any_matcher<evolute::solution_t<Problem>> matcher;
    const typename decltype(matcher)::distance distance = hungarian.distance;
    if (chosen == family::preference) {
      matcher.preference.emplace(evolute::preference_mating{distance}.bind(instance, run));
    } else if (chosen == family::similarity) {
      matcher.similarity.emplace(evolute::similarity_mating{distance}.bind(instance, run));
    } else {
      matcher.hungarian.emplace(
          evolute::hungarian_mating{distance, hungarian.settings}.bind(instance, run));
    }
    return matcher;
  }

  /// A checkpoint's fingerprint sees the chosen policy, as if it had been given directly.
  template <class Sink>
  friend void emit(Sink& sink, const any_mating& mating) {
    using evolute::detail::emit;
    const Distance& distance = mating.hungarian.distance;
    if (mating.chosen == family::hungarian) emit(sink, mating.hungarian);
    if (mating.chosen == family::preference) emit(sink, evolute::preference_mating{distance});
    if (mating.chosen == family::similarity) emit(sink, evolute::similarity_mating{distance});
  }
};

/// `preset(mating)` with the mating of that name. All use the distance of `simple_hybrid`.
template <evolute::problem Problem, class Distance, class Preset>
evolute::any_algorithm<Problem> with_mating(
    const std::string& name, const evolute::hungarian_mating<Distance>& simple_hybrid,
    Preset preset) {
  const Distance& distance = simple_hybrid.distance;
  any_mating<Distance> mating{.hungarian = simple_hybrid};
  if (name == "adaptive") mating.hungarian = evolute::adaptive_hungarian_mating(distance);
  if (name == "near") mating.hungarian = evolute::near_mating(distance);
  if (name == "far") mating.hungarian = evolute::far_mating(distance);
  if (name == "random") mating.hungarian = evolute::hungarian_mating{distance};
  if (name == "galan") mating.chosen = any_mating<Distance>::family::preference;
  if (name == "ishibuchi") mating.chosen = any_mating<Distance>::family::similarity;
  return preset(mating);
}

}  // namespace cli
