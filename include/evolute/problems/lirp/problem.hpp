#pragma once

#include <tuple>
#include <utility>

#include <evolute/problems/lirp/cost_models.hpp>
#include <evolute/problems/lirp/instance.hpp>

namespace evolute::lirp {

/// An instance whose plans are priced by a given cost model.
template <cost_model Model>
class planning_problem : public detail::priced<instance, Model> {
 public:
  /// Throws what the model's `check` throws, if it has one.
  explicit planning_problem(instance given, Model model = {})
      : detail::priced<instance, Model>(std::move(model), std::move(given)) {}

  [[nodiscard]] auto fields() const {
    return std::tuple_cat(instance::fields(), std::tie(this->model()));
  }
};

}  // namespace evolute::lirp
