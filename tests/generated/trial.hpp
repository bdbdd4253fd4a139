#pragma once

#include <evolute/core/progress.hpp>

#include "generated/landscape.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <ostream>
#include <string>
#include <vector>

// A trial is all that a seed fixes: a problem, an algorithm and the way in which it is run.
namespace generated {

/// What the type of a problem decides. All else is drawn at run time.
struct problem_traits {
  space_kind space = space_kind::box;
  bool constrained = false;
  bool tracked = false;
  bool repaired = false;
  bool batched = false;
  bool own_moves = false;
  bool several_objectives = false;
  /// Its algorithms also run inside islands and noise_tolerant.
  bool wrapped = false;
};

enum class wrapper_kind : std::uint8_t { none, islands, noise_tolerant };

/// A run's result, with its solutions as points.
struct outcome : ev::progress {
  point best{};
  std::vector<point> front{};
  std::vector<std::vector<double>> front_values{};
};

struct trial;
class witness;

/// One type of problem, with the algorithms that accept it. The first is its default.
struct problem_kind {
  problem_traits traits;
  std::vector<std::string> algorithms;
  std::function<outcome(const trial&, witness&)> run;
};

/// Each source file has one family of problem kinds. A build may leave files out, and a seed still
/// means the same trial.
enum class family : std::uint8_t { boxes, discrete, tracked, fronts };
inline std::array<std::vector<problem_kind>, 4> families;

/// How a trial is run. A run with threads or a resumption must equal one without.
struct procedure {
  std::size_t threads = 1;
  /// After this number of steps, if not 0, the run is saved and resumed.
  std::uint64_t resume_after = 0;
  /// It is saved with candidates waiting.
  bool asks_first = false;
};

struct trial {
  /// The default must exhaust a space of at most this size, if its budget allows.
  static constexpr double small_space = 20'000;

  trial(std::uint64_t given_seed, const problem_kind& given_kind)
      : seed(given_seed),
        kind(&given_kind),
        random_(given_seed),
        space(draw_domain()),
        land(space, traits().several_objectives ? random_.between(2U, 3U) : 1, traits().constrained,
             random_) {
    draw_algorithm();
    draw_budget();
    draw_disturbances();
    for (int left = one_of(random_, {0, 0, 0, 1, 1, 3}); left > 0; --left) {
      const point start = space.sample(random_);
      if (std::ranges::count(warm_starts, start) == 0) warm_starts.push_back(start);
    }
  }
  trial(const trial&) = delete;
  trial& operator=(const trial&) = delete;

  [[nodiscard]] const problem_traits& traits() const { return kind->traits; }
  [[nodiscard]] bool is_default() const { return algorithm == 0 && wrapper == wrapper_kind::none; }
  /// Says whether the default sees each solution through a full evaluation, and can list them all.
  [[nodiscard]] bool is_listable() const {
    return !traits().tracked && !traits().own_moves && !traits().repaired;
  }
  /// The budget with which the default must find the optimum; infinite for a large space.
  [[nodiscard]] double sufficient_budget() const {
    if (is_listable()) return space.count() <= small_space ? space.count() : infinity;
    return space.count() <= 32 && empty_draws < 1 ? 100 * space.count() + 200 : infinity;
  }

  std::uint64_t seed;
  const problem_kind* kind;

 private:
  ev::rng random_;

 public:
  domain space;
  landscape land;
  std::size_t algorithm = 0;
  /// The algorithm of every second island.
  std::size_t partner = 0;
  wrapper_kind wrapper = wrapper_kind::none;
  std::uint64_t budget = 1;
  std::size_t front_size = 0;
  std::vector<point> warm_starts;
  procedure how;
  bool constraints_first = false;
  /// Each evaluation is off by up to this amount.
  double noise = 0;
  /// The share of the draws of the problem's own moves that find none.
  double empty_draws = 0;
  /// The evaluation, if not 0, that throws once; the step is taken again.
  std::uint64_t fails_at = 0;
  /// A stop is requested in this call of the problem, if not 0.
  std::uint64_t request_at = 0;
  bool counts_polls = false;
  /// Evaluations become costly at the request.
  bool slows_down = false;

 private:
  /// Uniform in the logarithm, from 1 to `most`.
  std::uint64_t up_to(double most) {
    return static_cast<std::uint64_t>(std::pow(most + 1, random_.uniform()));
  }

  domain draw_domain() {
    const double luck = random_.uniform();
    const std::size_t most = luck < 0.85 ? 6 : luck < 0.98 ? 14 : luck < 0.998 ? 70 : 220;
    domain made = domain::draw(traits().space, 1 + random_.below(most), random_);
    if (traits().repaired) made.quota = random_.below(made.size() + 1);
    return made;
  }

  void draw_algorithm() {
    const std::size_t count = kind->algorithms.size();
    algorithm = random_.chance(0.35) ? 0 : random_.below(count);
    partner = random_.below(count);
    if (traits().wrapped && random_.chance(0.2)) {
      const bool noisy = !traits().several_objectives && random_.chance(0.5);
      wrapper = noisy ? wrapper_kind::noise_tolerant : wrapper_kind::islands;
    }
    if (traits().own_moves) empty_draws = one_of(random_, {0.0, 0.5, 0.9, 1.0});
  }

  void draw_budget() {
    const double luck = space.size() > 14 ? 0 : random_.uniform();
    budget = up_to(luck < 0.9 ? 400 : luck < 0.995 ? 3000 : 20'000);
    const double enough = sufficient_budget();
    if (is_default() && enough < infinity && random_.chance(std::min(0.5, 100 / enough))) {
      budget = static_cast<std::uint64_t>(enough) + one_of(random_, {0U, 1U, 10U, 1000U});
    }
    if (traits().several_objectives) {
      front_size = one_of<std::size_t>(random_, {0, 4, budget + 4, budget + 4});
    }
  }

  void draw_disturbances() {
    constraints_first = traits().constrained && random_.chance(0.15);
    const bool may_be_noisy = !traits().tracked && !traits().several_objectives;
    if (may_be_noisy && random_.chance(wrapper == wrapper_kind::noise_tolerant ? 0.7 : 0.05)) {
      noise = land.unit() * one_of(random_, {0.01, 1.0});
    }
    if (random_.chance(0.04)) how.threads = random_.between(2U, 3U);
    if (random_.chance(0.1)) how.resume_after = up_to(20);
    how.asks_first = random_.chance(0.5);
    if (land.region() < region_kind::tolerated_throw && random_.chance(0.05)) {
      fails_at = up_to(static_cast<double>(budget));
    } else if (random_.chance(0.1)) {
      request_at = up_to(static_cast<double>(budget));
      counts_polls = random_.chance(0.5);
      slows_down = random_.chance(0.05);
      budget *= one_of(random_, {1U, 10'000U});
    }
  }
};

inline std::ostream& operator<<(std::ostream& out, const trial& given) {
  const problem_traits& traits = given.traits();
  out << "  space: " << given.space << "\n  problem: " << given.land;
  if (traits.tracked) out << ", cost changes";
  if (traits.repaired) out << ", own repair";
  if (traits.batched) out << ", batch objective";
  if (traits.own_moves) out << ", own moves with " << given.empty_draws << " empty draws";
  if (given.constraints_first) out << ", constraints first";
  if (given.noise > 0) out << ", noise " << given.noise;
  out << "\n  run: " << given.kind->algorithms[given.algorithm];
  if (given.wrapper == wrapper_kind::noise_tolerant) out << " in noise_tolerant";
  if (given.wrapper == wrapper_kind::islands) {
    out << " in islands with " << given.kind->algorithms[given.partner];
  }
  out << ", budget " << given.budget << ", " << given.warm_starts.size() << " warm starts";
  if (given.front_size > 0) out << ", front size " << given.front_size;
  if (given.how.threads > 1) out << ", " << given.how.threads << " threads";
  if (given.how.resume_after > 0) out << ", resumed after step " << given.how.resume_after;
  if (given.fails_at > 0) out << ", evaluation " << given.fails_at << " throws once";
  if (given.request_at > 0) out << ", stop requested in call " << given.request_at;
  if (given.counts_polls) out << " with polls";
  if (given.slows_down) out << ", costly from then on";
  return out << '\n';
}

}  // namespace generated
