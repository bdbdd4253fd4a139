#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/io/svg.hpp>

#include <filesystem>

#include "support/catch.hpp"
#include "support/files.hpp"

namespace skeleton {

/// Uses a problem folder as docs/adding-a-problem.md promises for all of them: the instance alone
/// is solved by `automatic`, and the solution is drawn and survives its file. `write` takes a path,
/// the instance and the solution, and `read` returns the solution.
template <class Instance, class Write, class Read>
void check(const Instance& instance, const Write& write, const Read& read) {
  const auto result = evolute::solve(instance, automatic(instance), evolute::max_generations(2));
  REQUIRE(result.feasible);
  const auto decoded = [&] {
    if constexpr (requires { instance.decode(result.best); }) {
      return instance.decode(result.best);
    } else {
      return result.best;
    }
  }();

  evolute::io::svg_canvas canvas(400, 300);
  const std::size_t empty = canvas.finish().size();
  draw(instance, decoded, canvas, {10, 10, 380, 280});
  CHECK(canvas.finish().size() > 2 * empty);

  const scratch_folder folder;
  const std::filesystem::path path = folder / "solution";
  write(path, instance, decoded);
  CHECK(evolute::evaluate(instance, read(path, instance)).cost == Approx(result.cost));
}

}  // namespace skeleton
