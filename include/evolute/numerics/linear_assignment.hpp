#pragma once

#include <evolute/core/error.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <vector>

namespace evolute {

/// Says whether an assignment is to have the least total weight or the greatest.
enum class assignment_goal : std::uint8_t { minimum, maximum };

/// An assignment matches rows to distinct columns. `total` is the sum of the matched weights.
struct assignment {
  static constexpr Eigen::Index unassigned = -1;
  /// The column of each row. With more rows than columns, some rows are unassigned.
  std::vector<Eigen::Index> column_of_row{};
  double total = 0;
};

/// Solves linear assignment problems exactly, by shortest augmenting paths (Jonker and Volgenant),
/// in O(n^2 m) for n on the short side. Keep one to solve many problems without allocating.
template <std::floating_point Scalar = double>
class assignment_solver {
 public:
  /// Matches every row or every column, whichever are fewer. An infinite entry on the bad side
  /// forbids its pair. Throws setting_error for NaN or an infinite gain, and std::domain_error if
  /// the forbidden pairs leave no full matching. The result lasts until the next call.
  template <class Matrix>
  const assignment& operator()(const Eigen::DenseBase<Matrix>& weights,
                               assignment_goal goal = assignment_goal::minimum) {
    const Scalar sign = goal == assignment_goal::minimum ? 1 : -1;
    // Tasks are the columns of costs_, so a column-major square input is copied as it lies.
    const bool tasks_are_rows =
        weights.rows() < weights.cols() || (weights.rows() == weights.cols() && Matrix::IsRowMajor);
    if (tasks_are_rows) {
      load(sign * weights.derived().array().template cast<Scalar>().transpose());
    } else {
      load(sign * weights.derived().array().template cast<Scalar>());
    }
    match();
    result_.column_of_row.assign(static_cast<std::size_t>(weights.rows()), assignment::unassigned);
    result_.total = 0;
    for (index task = 0; task < place_of_.size(); ++task) {
      const index place = place_of_[task];
      result_.column_of_row[static_cast<std::size_t>(tasks_are_rows ? task : place)] =
          tasks_are_rows ? place : task;
      result_.total += sign * costs_(place, task);
    }
    return result_;
  }

 private:
  using index = Eigen::Index;
  using indices = Eigen::Array<index, Eigen::Dynamic, 1>;
  /// Places are padded to whole blocks with forbidden ones, so that every scan is pure vector code.
  static constexpr index block = 8;
  using block_type = Eigen::Array<Scalar, block, 1>;
  static constexpr Scalar endless = std::numeric_limits<Scalar>::infinity();
  static constexpr index none = assignment::unassigned;

  struct scan {
    index task;
    Scalar offset;
    index place;
    Scalar distance;
  };

  template <class Costs>
  void load(const Costs& costs) {
    places_ = costs.rows();
    const index padded = (places_ + block - 1) / block * block;
    costs_.resize(padded, costs.cols());
    costs_.topRows(places_) = costs;
    costs_.bottomRows(padded - places_) = endless;
    if (!(costs_.sum() > -endless)) {
      for (const Scalar cost : costs_.reshaped()) {
        require(cost > -endless, "an assignment weight", "be a number, and no infinite gain", cost);
      }
    }
    place_of_.setConstant(costs.cols(), none);
    task_at_.setConstant(padded, none);
    price_.setZero(padded);
    taken_.setZero(padded);
  }

  void match() {
    if (places_ == costs_.cols() && places_ > 0) {
      reduce();
    }
    for (index task = 0; task < costs_.cols(); ++task) {
      if (place_of_[task] == none) {
        augment(task);
      }
    }
  }

  /// Prices each place at its cheapest task. Valid only if every place will be used.
  void reduce() {
    price_ = costs_.col(0);
    for (index task = 1; task < costs_.cols(); ++task) {
      price_ = price_.cwiseMin(costs_.col(task));
    }
    price_ = (price_ < endless).select(price_, Scalar{0});
  }

  /// Runs Dijkstra's algorithm over the places from `task` to the nearest free one. Predecessors
  /// are not stored, which leaves the scan one vector minimum; those on the path are found
  /// afterwards.
  void augment(index task) {
    distance_.setConstant(costs_.rows(), endless);
    open_price_ = price_;
    scans_.clear();
    Scalar offset = 0;
    for (;;) {
      const auto [place, distance] = relax(task, offset);
      scans_.push_back({.task = task, .offset = offset, .place = place, .distance = distance});
      task = task_at_[place];
      if (task == none) {
        break;
      }
      offset = distance - (costs_(place, task) - price_[place]);
      distance_[place] = endless;
      open_price_[place] = -endless;
    }
    flip_path();
    for (const scan& step : scans_) {
      price_[step.place] += step.distance - scans_.back().distance;
    }
  }

  /// Offers `task` to all places and returns the nearest open one; a free one wins a tie.
  std::pair<index, Scalar> relax(index task, Scalar offset) {
    block_type nearest = block_type::Constant(endless);
    block_type nearest_free = nearest;
    const Scalar* const costs = costs_.col(task).data();
    for (index first = 0; first < costs_.rows(); first += block) {
      const block_type reached = distance_.template segment<block>(first).cwiseMin(
          block_type::Map(costs + first) - open_price_.template segment<block>(first) + offset);
      distance_.template segment<block>(first) = reached;
      nearest = nearest.cwiseMin(reached);
      nearest_free = nearest_free.cwiseMin(reached + taken_.template segment<block>(first));
    }
    const Scalar least = nearest.minCoeff();
    if (!(least < endless)) {
      throw std::domain_error("the forbidden pairs leave no full assignment");
    }
    const bool ends = nearest_free.minCoeff() <= least;
    const block_type& lanes = ends ? nearest_free : nearest;
    index place = 0;
    while (lanes[place] > least) {
      ++place;
    }
    while (distance_[place] > least || (ends && task_at_[place] != none)) {
      place += block;
    }
    return {place, least};
  }

  void flip_path() {
    taken_[scans_.back().place] = endless;
    for (std::size_t last = scans_.size(); last > 0;) {
      const index place = scans_[last - 1].place;
      std::size_t from = 0;
      Scalar least = endless;
      for (std::size_t k = 0; k < last; ++k) {
        const Scalar reached = costs_(place, scans_[k].task) + scans_[k].offset;
        from = reached < least ? k : from;
        least = (std::min)(least, reached);
      }
      task_at_[place] = scans_[from].task;
      place_of_[scans_[from].task] = place;
      last = from;  // that task came from the place of scan `from - 1`
    }
  }

  index places_ = 0;
  Eigen::ArrayXX<Scalar> costs_;
  Eigen::ArrayX<Scalar> price_;
  Eigen::ArrayX<Scalar> open_price_;
  Eigen::ArrayX<Scalar> distance_;
  /// Infinity at the places that have a task, and else 0.
  Eigen::ArrayX<Scalar> taken_;
  indices place_of_;
  indices task_at_;
  std::vector<scan> scans_;
  assignment result_;
};

/// Solves one assignment problem; see assignment_solver.
template <class Matrix>
assignment linear_assignment(const Eigen::DenseBase<Matrix>& weights,
                             assignment_goal goal = assignment_goal::minimum) {
  return assignment_solver<>()(weights, goal);
}

}  // namespace evolute
