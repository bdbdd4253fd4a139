#pragma once

#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/settings.hpp>

#include <array>
#include <cstddef>
#include <tuple>

namespace evolute::detail {

/// Descends by first improvement. It ends when every neighbourhood has had as many draws as it has
/// moves since the last improvement.
template <class Walk>
class descent_method {
 public:
  explicit descent_method(const descent_settings& /*settings*/ = {}) {}

  void begin(Walk& /*path*/, rng& /*random*/) { idle_ = {}; }

  bool propose(Walk& path, rng& random) {
    while (!path.paused()) {
      std::size_t arm = path.choose(random);
      if (idle_[arm] >= path.sizes()[arm]) arm = unfinished(path);
      if (arm == Walk::arms) {
        path.measure();  // The improvements may have changed the sizes.
        arm = unfinished(path);
        if (arm == Walk::arms) return false;
      }
      idle_[arm] += 1;
      if (path.scan(arm, random)) return true;
    }
    return false;
  }

  void judge(Walk& path, const score& next, rng& /*random*/) {
    if (path.better(next, path.value())) {
      path.accept(next, 1);
      idle_ = {};
    } else {
      path.reject();
    }
  }

  auto fields() { return std::tie(idle_); }

 private:
  [[nodiscard]] std::size_t unfinished(const Walk& path) const {
    std::size_t arm = 0;
    while (arm < Walk::arms && idle_[arm] >= path.sizes()[arm]) ++arm;
    return arm;
  }

  std::array<double, Walk::arms> idle_{};
};

/// Descents, each from a few random moves away from the best local optimum. An optimum that is as
/// good takes its place, so that the search can cross a plateau.
template <class Walk>
class iterated_method {
 public:
  explicit iterated_method(const iterated_search_settings& settings) : kick_(settings.kick) {}

  void begin(Walk& path, rng& random) {
    descent_.begin(path, random);
    home_ = path.current();
    home_value_ = path.value();
    kicks_left_ = 0;
  }

  bool propose(Walk& path, rng& random) {
    if (kicks_left_ == 0) {
      if (descent_.propose(path, random)) return true;
      if (path.paused()) return false;
      if (path.better(home_value_, path.value())) {
        path.jump(home_, home_value_);
      } else {
        home_ = path.current();
        home_value_ = path.value();
      }
      kicks_left_ = kick_;
      descent_.begin(path, random);
    }
    path.shuffle(random);
    return path.propose(random);
  }

  void judge(Walk& path, const score& next, rng& random) {
    if (kicks_left_ == 0) {
      descent_.judge(path, next, random);
    } else {
      path.accept(next);
      --kicks_left_;
    }
  }

  auto fields() { return std::tie(descent_, home_, home_value_, kicks_left_); }

 private:
  std::size_t kick_;
  descent_method<Walk> descent_;
  typename Walk::solution_type home_{};
  score home_value_;
  std::size_t kicks_left_ = 0;
};

}  // namespace evolute::detail
