#include <evolute/problems/forecast.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

// A model stands without its instance, so its file and its chart take none, and skeleton::check
// does not apply.
TEST_CASE("the forecast folder has the common skeleton") {
  namespace folder = evolute::forecast;
  const folder::series data = folder::generate({.points = 60, .period = 12});
  const folder::instance problem(data);
  const auto result = evolute::solve(problem, automatic(problem), evolute::max_generations(1));
  const folder::model fitted = for_horizon(problem.decode(result.best), data, {.steps = 3});

  evolute::io::svg_canvas canvas(400, 600);
  draw_test(data, fitted, 40, 60, canvas, {0, 0, 400, 300});
  draw(data, fitted, look_ahead(fitted, data, 3), canvas, {0, 300, 400, 300});
  CHECK_THAT(canvas.finish(), mentions("NMSE") && mentions("past the end"));

  const scratch_folder scratch;
  write_model(scratch / "model", fitted);
  CHECK(folder::read_model(scratch / "model").extend(data.values, 3) ==
        fitted.extend(data.values, 3));
}
