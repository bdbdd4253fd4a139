#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/point_memory.hpp>
#include <evolute/operators/real/detail/box_enumeration.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Stands between a search and the driver. It fills a small batch up with points near the best one.
/// In a box without continuous variables it also holds back each point whose score is known.
template <box_problem Problem>
class batch_relay : public box_candidates<Problem> {
  using base = box_candidates<Problem>;
  using base::given;
  using scalar = typename base::scalar_type;

 public:
  batch_relay(const Problem& instance, const context& run)
      : base(instance, 0), volume_(solution_count(given())), noisy_(run.expects_noise()) {}

  using base::first_point;
  using base::is_vast;

  /// A noisy score is not remembered, unless a resumed run has begun to do so.
  [[nodiscard]] bool remembers() const { return volume_ > 0 && (!noisy_ || memory_.size() > 0); }
  /// Returns whether every point of the box has been evaluated.
  [[nodiscard]] bool exhausted() const {
    return remembers() && (std::max)(static_cast<double>(memory_.size()), cursor_) >= volume_;
  }
  [[nodiscard]] std::size_t size() const { return count_; }

  void remember(const scalar* solution, const score& value) {
    if (remembers()) memory_[key_of(solution)] = value;
  }

  /// Begins a batch with those of a search's candidates that need evaluating. `room` is the most
  /// that it will be filled up to.
  void open(const base& search, std::size_t count, std::size_t room) {
    if (memory_.size() > most_remembered) memory_ = {};
    if (this->shown().size() < count + room)
      this->shown() = columns<scalar>(given().size(), count + room);
    count_ = 0;
    keys_.resize(count);
    for (std::size_t i = 0; i < count; ++i) keys_[i] = offer(search.candidate(i).data());
  }

  /// Returns the number of nudges. A nudge moves one discrete variable up or down, or to another
  /// category.
  [[nodiscard]] std::size_t nudges() const {
    std::size_t count = 0;
    for (Eigen::Index k = 0; k < given().size(); ++k) count += nudges_of(k);
    return count;
  }

  /// Makes the nudge with this number, by up to `stride` levels. Returns whether `x` has changed.
  [[gnu::cold]] bool nudge(solution_t<Problem>& x, std::size_t number, double stride) const {
    Eigen::Index k = 0;
    for (; number >= nudges_of(k); ++k) number -= nudges_of(k);
    const double level = level_of(given(), k, x[k]);
    const double next =
        given().style(k).categories.empty()
            ? std::clamp(level + (number == 0 ? -stride : stride), 0.0, levels(k) - 1)
            : std::fmod(level + static_cast<double>(number + 1), levels(k));
    if (next != level) x[k] = value_of_level(given(), k, next);
    return next != level;
  }

  /// Adds a point once the problem has repaired it, unless it is known.
  void offer_repaired(solution_t<Problem> x, rng random) {
    repair_in_box(this->instance(), x, random);
    offer(x.data());
  }

  /// Adds points near `best` until there are `wanted`, or until no more can be found.
  [[gnu::cold]] void fill(const solution_t<Problem>& best, std::size_t wanted, rng random,
                          const halt& halted) {
    // A repair can map a vast box onto a few points, which no enumeration would get through.
    const bool listed = !has_own_repair<Problem> || volume_ <= most_fruitless;
    solution_t<Problem> x = best;
    for (int fruitless = 0; count_ < wanted && !exhausted() && !halted();) {
      std::copy_n(best.data(), best.size(), x.data());
      if (!remembers()) {
        shake(x, random);
      } else if (misses_ < most_misses) {
        jump(x, misses_, random);
      } else if (listed) {
        enumerate(x);
      } else if (random.chance(0.5)) {
        jump(x, random.below(most_misses), random);
      } else {
        x = given().sample(random);
      }
      repair_in_box(this->instance(), x, random);
      const std::size_t before = count_;
      offer(x.data());
      // So the jumps settle at a length at which about every second one finds a new point.
      misses_ = std::clamp(count_ == before ? misses_ + 1 : misses_ - 1, 0, most_misses);
      fruitless = listed || count_ > before ? 0 : fruitless + 1;
      if (fruitless >= most_misses && count_ > 0) return;
      if (fruitless >= most_fruitless) cursor_ = volume_;
    }
  }

  /// Takes the batch's scores, and gives those of the search's own candidates.
  std::span<const score> close(std::span<const score> values) {
    if (!remembers()) return values.first(keys_.size());
    for (std::size_t i = 0; i < values.size(); ++i) remember(this->shown().data(i), values[i]);
    scores_.resize(keys_.size());
    for (std::size_t i = 0; i < keys_.size(); ++i) scores_[i] = memory_[keys_[i]];
    return scores_;
  }

  auto fields() {
    return std::tuple_cat(this->candidate_fields(),
                          std::tie(memory_, keys_, count_, cursor_, misses_));
  }

 private:
  /// The memory is cleared when it has this number of points, so that it stays near 100 MB.
  static constexpr std::size_t most_remembered = 2'000'000;
  /// Once the jumps' misses exceed their hits by this number, unknown points are looked for in
  /// order.
  static constexpr int most_misses = 40;
  /// A box too large to list counts as exhausted once this number of repaired points in a row were
  /// all known.
  static constexpr int most_fruitless = 20'000;

  [[nodiscard]] std::uint64_t key_of(const scalar* solution) const {
    return point_memory::key_of(solution, this->dimension());
  }

  /// Adds a solution to the batch unless it is known, and returns its key.
  std::uint64_t offer(const scalar* solution) {
    const std::uint64_t key = remembers() ? key_of(solution) : 0;
    const std::size_t known = memory_.size();
    if (remembers()) (void)memory_[key];
    if (!remembers() || memory_.size() > known) {
      std::copy_n(solution, this->dimension(), this->shown().data(count_++));
    }
    return key;
  }

  [[nodiscard]] double levels(Eigen::Index k) const { return level_count(given(), k); }

  [[nodiscard]] std::size_t nudges_of(Eigen::Index k) const {
    const std::size_t categories = given().style(k).categories.size();
    return levels(k) < 2 ? 0 : categories > 0 ? categories - 1 : 2;
  }

  /// Takes a normally distributed step, of a thousandth to a third of the range.
  [[gnu::cold]] void shake(solution_t<Problem>& x, rng& random) const {
    const double size = std::pow(10.0, random.uniform(-3, -0.5));
    this->encode(x.data(), x.data());
    for (Eigen::Index k = 0; k < x.size(); ++k) {
      x[k] += static_cast<scalar>(size * this->unit_at(k, x[k]) * random.normal());
    }
    this->bounds().repair(x, random);
    this->decode(x.data(), x.data());
  }

  /// Changes a few variables by a few levels, and more of both the more `misses` there are.
  [[gnu::cold]] void jump(solution_t<Problem>& x, int misses, rng& random) const {
    for (int change = 0; change <= misses / 4; ++change) {
      const Eigen::Index k = random.below(x.size());
      const double count = levels(k);
      const double reach = (std::min)(count, static_cast<double>(1 << (misses / 4)));
      const double step = std::ceil(reach * random.uniform()) * (random.chance(0.5) ? 1 : -1);
      x[k] =
          value_of_level(given(), k, std::clamp(level_of(given(), k, x[k]) + step, 0.0, count - 1));
    }
  }

  void enumerate(solution_t<Problem>& x) {
    double rest = cursor_++;
    for (Eigen::Index k = 0; k < x.size(); ++k) {
      x[k] = value_of_level(given(), k, std::fmod(rest, levels(k)));
      rest = std::floor(rest / levels(k));
    }
  }

  /// The number of points in the box, or 0 if a variable is continuous.
  double volume_;
  bool noisy_;
  point_memory memory_;
  /// The keys and the scores belong to the search's candidates.
  std::vector<std::uint64_t> keys_;
  std::vector<score> scores_;
  std::size_t count_ = 0;
  /// The points before this one, in the order of `enumerate`, are all known.
  double cursor_ = 0;
  int misses_ = 0;
};

}  // namespace evolute::detail
