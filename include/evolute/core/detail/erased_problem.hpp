#pragma once

#include <evolute/core/constraint.hpp>
#include <evolute/core/problem.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace evolute::detail {

/// The types in which the solutions of a discrete space, or of a box, are kept and passed.
template <class Domain>
struct domain_types {
  static constexpr bool is_box = false;
  using solution = typename Domain::solution_type;
  using view = solution;
};
template <class Domain>
  requires(!requires { typename Domain::solution_type; })
struct domain_types<Domain> {
  static constexpr bool is_box = true;
  using solution = typename Domain::vector_type;
  using view = typename Domain::view_type;
};

/// Borrows a continuous_problem or a discrete_problem without the types of its functions, at the
/// price of an indirect call for the objective and one for the constraints. It gives the same run.
template <class Domain, bool Constrained, bool Several>
class erased_problem {
  static constexpr bool is_box = domain_types<Domain>::is_box;
  using view_type = typename domain_types<Domain>::view;

 public:
  using solution_type = typename domain_types<Domain>::solution;

  template <class Problem>
  erased_problem(const Problem& instance, const Domain& domain)
      : problem_(&instance), domain_(&domain), options_(instance.options()) {
    static constexpr auto typed = [](const void* object) -> const Problem& {
      return *static_cast<const Problem*>(object);
    };
    if constexpr (Several) {
      for (std::size_t k = 0; k < instance.objective_count(); ++k)
        maximized_.push_back(instance.maximizes_objective(k));
      objectives_ = [](const void* object, const solution_type& x, std::span<double> values) {
        typed(object).objectives(x, values);
      };
    } else {
      maximized_.push_back(instance.maximizes());
      cost_ = [](const void* object, const view_type& x) { return typed(object).cost(x); };
    }
    if constexpr (Constrained) {
      violation_ = [](const void* object, const view_type& x,
                      [[maybe_unused]] std::vector<constraint_value>* values) {
        if constexpr (is_box) {
          if (values != nullptr) return typed(object).violation(x, *values);
        }
        return violation_of(typed(object), x);
      };
      if constexpr (is_box) has_equalities_ = instance.has_equalities();
    }
  }

  [[nodiscard]] const Domain& bounds() const
    requires is_box
  {
    return *domain_;
  }
  [[nodiscard]] const Domain& space() const
    requires(!is_box)
  {
    return *domain_;
  }
  [[nodiscard]] solution_type random_solution(rng& random) const { return domain_->sample(random); }
  void check(const solution_type& x) const { domain_->check(x); }

  template <class Point>
  [[nodiscard]] double cost(const Point& x) const
    requires(!Several)
  {
    return cost_(problem_, view(x));
  }
  void objectives(const solution_type& x, std::span<double> values) const
    requires Several
  {
    objectives_(problem_, x, values);
  }
  template <class Point>
  [[nodiscard]] double violation(const Point& x) const
    requires Constrained
  {
    return violation_(problem_, view(x), nullptr);
  }
  double violation(const view_type& x, std::vector<constraint_value>& values) const
    requires(Constrained && is_box)
  {
    return violation_(problem_, x, &values);
  }

  [[nodiscard]] bool has_equalities() const { return has_equalities_; }
  [[nodiscard]] evaluation_options options() const { return options_; }
  [[nodiscard]] bool maximizes() const { return maximizes_objective(0); }
  [[nodiscard]] bool maximizes_objective(std::size_t k) const { return maximized_[k] != 0; }
  [[nodiscard]] std::size_t objective_count() const { return maximized_.size(); }

 private:
  template <class Point>
  static decltype(auto) view(const Point& x) {
    if constexpr (is_box) {
      return view_type(x.data(), x.size());
    } else {
      return (x);
    }
  }

  const void* problem_;
  const Domain* domain_;
  evaluation_options options_;
  std::vector<char> maximized_;
  bool has_equalities_ = false;
  double (*cost_)(const void*, const view_type&) = nullptr;
  void (*objectives_)(const void*, const solution_type&, std::span<double>) = nullptr;
  double (*violation_)(const void*, const view_type&, std::vector<constraint_value>*) = nullptr;
};

/// Specialised, with a static `of(problem)`, for the problems that an erased_problem stands for. A
/// derived class may have members of its own, and so has none.
template <class Problem>
struct erasure {};

template <class Problem>
concept erasable_problem = requires(const Problem& instance) { erasure<Problem>::of(instance); };

}  // namespace evolute::detail
