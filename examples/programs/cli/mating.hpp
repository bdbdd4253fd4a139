#pragma once

#include <string>
#include <vector>

#include <evolute/core/any_algorithm.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/mating/preference.hpp>
#include <evolute/operators/mating/similarity.hpp>

namespace cli {

inline std::vector<std::string> mating_names() {
  return {"adaptive", "near", "far", "random", "simple-hybrid", "galan", "ishibuchi"};
}

/// `preset(mating)` with the mating of that name. All use the distance of `simple_hybrid`.
template <evolute::problem Problem, class Distance, class Preset>
evolute::any_algorithm<Problem> with_mating(
    const std::string& name, const evolute::hungarian_mating<Distance>& simple_hybrid,
    Preset preset) {
  const Distance& distance = simple_hybrid.distance;
  if (name == "galan") return preset(evolute::preference_mating{distance});
  if (name == "ishibuchi") return preset(evolute::similarity_mating{distance});
  return preset(name == "adaptive" ? evolute::adaptive_hungarian_mating(distance)
                : name == "near"   ? evolute::near_mating(distance)
                : name == "far"    ? evolute::far_mating(distance)
                : name == "random" ? evolute::hungarian_mating{distance}
                                   : simple_hybrid);
}

}  // namespace cli
