// Checkpoints of several algorithms. The input is a list of edits to a real one, whose checksum is
// then made right, so that the damage reaches the reader of the run state.

#include <evolute/algorithms/islands.hpp>
#include <evolute/algorithms/portfolio.hpp>
#include <evolute/core/any_algorithm.hpp>
#include <evolute/core/continuous_problem.hpp>
#include <evolute/core/snapshot.hpp>
#include <evolute/problems/lirp/generate.hpp>
#include <evolute/problems/lirp/presets.hpp>
#include <evolute/problems/scheduling/generate.hpp>
#include <evolute/problems/scheduling/presets.hpp>

#include <string>

#include "fuzz.hpp"

namespace {

namespace ev = evolute;

/// Four bytes an edit: the place, the kind, and a value.
void edit(std::string& body, std::string_view edits) {
  for (; edits.size() >= 4 && !body.empty(); edits.remove_prefix(4)) {
    const auto byte = [&](std::size_t k) -> std::size_t {
      return static_cast<unsigned char>(edits[k]);
    };
    const std::size_t place = (256 * byte(0) + byte(1)) % body.size();
    switch (byte(2) % 8) {
      case 0:
        body.erase(place, byte(3));
        break;
      case 1:
        body.insert(place, body.substr(place, byte(3)));
        break;
      case 2:
        body.replace(place, 8, 8, edits[3]);
        break;
      default:
        body[place] = edits[3];
    }
  }
}

/// Keeps one search for each type of problem and algorithm.
template <class Problem, class Algorithm>
void damage(const Problem& instance, const Algorithm& algorithm, std::string_view edits) {
  static const ev::search<Problem, Algorithm> fresh(instance, algorithm, ev::max_generations(9));
  static const std::string saved = [] {
    auto run = fresh;
    for (int step = 0; step < 3; ++step) run.step();
    return ev::snapshot(run);
  }();
  std::string bytes = saved.substr(0, saved.size() - sizeof(std::uint64_t));
  edit(bytes, edits);
  bytes += ev::detail::to_bytes(ev::detail::checksum(bytes) + (edits.size() % 4 == 3 ? 1 : 0));
  auto run = fresh;
  try {
    ev::restore(run, bytes);
  } catch (const ev::checkpoint_error&) {
    expect(bytes != saved);
    return;
  }
  expect(!ev::snapshot(run).empty());
}

}  // namespace

void fuzz(std::string_view bytes) {
  static const auto bowl =
      ev::continuous_problem(ev::box(2, -1.0, 1.0), [](const auto& x) { return x.squaredNorm(); });
  static const ev::lirp::planning_problem<ev::lirp::classic_model> routes(
      ev::lirp::instance(ev::lirp::generate({.customers = 3, .sites = 2})));
  static const auto jobs = ev::scheduling::generate({.jobs = 4, .lines = 2});
  if (bytes.empty()) return;
  const std::string_view edits = bytes.substr(1);
  switch (bytes[0] & 3) {
    case 0:
      return damage(bowl, ev::portfolio{}, edits);
    case 1:
      return damage(routes, ev::islands({.count = 2}, ev::lirp::haco({.ants = 2})), edits);
    default:
      return damage(jobs, ev::scheduling::automatic(jobs), edits);
  }
}
