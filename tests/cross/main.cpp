// What .ci/platforms runs on other systems: it reads a number, solves, saves a checkpoint and
// resumes. Run it in an empty folder as `main write` and then as `main resume`.
#include <evolute/continuous.hpp>
#include <evolute/io/checkpoint.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/text.hpp>

#include <cstdint>
#include <exception>
#include <filesystem>
#include <iostream>
#include <stdexcept>
#include <string>
#include <string_view>

namespace {

namespace ev = evolute;

constexpr std::uint64_t budget = 1500;
constexpr std::uint64_t interruption = 100;

// No single code page of Windows has all of these letters.
const std::filesystem::path number_file = u8"\u4e2d\u0416\u00e9.txt";
const std::filesystem::path checkpoint_file = u8"\u4e2d\u0416\u00e9.checkpoint";
const std::filesystem::path leftover_file = u8"\u4e2d\u0416\u00e9.txt.tmp0";

void expect(bool holds, const std::string& claim) {
  if (!holds) throw std::runtime_error("it is not true that " + claim);
}

/// Minimises a bowl around the number in `number_file`.
ev::result<Eigen::VectorXd> run(const ev::stop_criterion& stop, const std::filesystem::path& file) {
  const double centre = ev::io::parse_number(ev::io::trim(ev::io::read_file(number_file))).value();
  const auto bowl = [centre](const auto& x) { return (x.array() - centre).square().sum(); };
  return ev::solve(ev::continuous_problem(ev::box(4, -1.0, 2.0), bowl),
                   ev::max_evaluations(budget) || stop, {.seed = 7, .threads = 2},
                   ev::checkpoint(file));
}

void write() {
  ev::io::write_atomically(leftover_file, "of another writer");
  ev::io::write_atomically(number_file, "replaced");
  ev::io::write_atomically(number_file, "0.1\n");
  expect(ev::io::read_file(number_file) == "0.1\n", "a file is replaced, byte for byte");
  expect(ev::io::read_file(leftover_file) == "of another writer", "others' files are kept");
  const auto first =
      run(ev::stop_when([](const ev::progress& now) { return now.evaluations >= interruption; }),
          checkpoint_file);
  expect(first.stopped_by == ev::stop_reason::condition, "the first run is interrupted");
}

void resume() {
  // A run that starts anew would stop after one generation.
  expect(run(ev::max_generations(1), checkpoint_file).evaluations >= interruption,
         "the checkpoint is read");
  const auto resumed = run({}, checkpoint_file);
  const auto whole = run({}, "whole.checkpoint");
  expect(resumed.best == whole.best && resumed.evaluations == whole.evaluations,
         "a resumed run equals an uninterrupted one");
  expect((resumed.best.array() - 0.1).abs().maxCoeff() < 1e-6, "the minimum is found");
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::string_view step = argc == 2 ? argv[1] : "";
    expect(step == "write" || step == "resume", "the argument is 'write' or 'resume'");
    step == "write" ? write() : resume();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
