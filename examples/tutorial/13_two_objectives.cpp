// A design with two objectives and a constraint: a steel cantilever that is both light and stiff.
#include <evolute/io/atomic_file.hpp>
#include <evolute/io/front_output.hpp>
#include <evolute/pareto.hpp>

#include <cmath>
#include <iostream>
#include <string>
#include <vector>

namespace ev = evolute;

int main() {
  // The variables are the width and the height of the section, in mm. A load of 1 kN acts at 1 m.
  const auto mass = [](const auto& x) { return 7.85e-3 * x[0] * x[1]; };                     // kg
  const auto sag = [](const auto& x) { return 4e12 / (2.1e5 * x[0] * std::pow(x[1], 3)); };  // mm
  const auto stress = [](const auto& x) { return 6e6 / (x[0] * x[1] * x[1]); };              // MPa

  const auto beam = ev::continuous_problem(ev::box({10, 10}, {60, 100}), ev::objectives(mass, sag),
                                           ev::at_most(stress, 200));
  const auto front = ev::solve(beam, ev::max_evaluations(10'000), {.front_size = 12}).front;
  for (const auto& point : front) {
    std::cout << point.objectives[0] << " kg sag by " << point.objectives[1] << " mm\n";
  }
  const auto knee = ev::choose_knee(front);
  std::cout << "at the knee: " << knee.solution[0] << " by " << knee.solution[1] << " mm\n";

  const std::vector<std::string> columns{"mass", "sag", "width", "height"};  // objectives first
  const auto cells = [](const auto& x) { return std::vector{x[0], x[1]}; };
  ev::io::write_atomically("front.csv", ev::io::format_front(front, columns, cells));
  ev::io::svg_canvas canvas(640, 480);
  ev::io::draw_front(canvas, {0, 0, 640, 480}, front, std::span(columns).first(2));
  ev::io::write_atomically("front.svg", canvas.finish());

  // The lightest beam is as narrow as it may be, and just high enough for the stress.
  const double lightest = 7.85e-3 * 10 * std::sqrt(6e6 / (10 * 200));
  return std::abs(front.front().objectives[0] - lightest) < 0.01 ? 0 : 1;
}
