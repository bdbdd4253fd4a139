// Runs generated problems against the oracle; docs/contributing.md describes the flags. A child
// process runs the trials, so that a crash or a hang is reported with its seed like any other
// fault.
#include "generated/oracle.hpp"

#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <new>
#include <stdexcept>
#include <string>
#include <vector>

namespace generated {

struct options {
  std::uint64_t first = 1;
  std::uint64_t count = 20'000;
  double seconds = 5;
  /// A trial that takes more seconds than this has hung.
  unsigned patience = 120;
  /// The trials run in this process, where a debugger finds them.
  bool repeats_one = false;
  /// Only the trials with threads run, which the argument [threads] asks for.
  bool threaded = false;

  explicit options(const std::vector<std::string>& words) {
    bool counted = false;
    bool timed = false;
    for (std::size_t i = 0; i < words.size(); ++i) {
      const std::string& flag = words[i];
      const auto value = [&] { return std::stoull(words.at(++i)); };
      if (flag == "--count") {
        count = value();
        counted = true;
      } else if (flag == "--seconds") {
        seconds = static_cast<double>(value());
        timed = true;
      } else if (flag == "--first" || flag == "--seed") {
        first = value();
        repeats_one = flag == "--seed";
      } else if (flag == "--patience") {
        patience = static_cast<unsigned>(value());
      } else if (flag == "[threads]") {
        threaded = true;
      } else {
        throw std::invalid_argument(flag);
      }
    }
    if (counted && !timed) seconds = infinity;
    if (timed && !counted) count = ~std::uint64_t{0} - first;
    if (repeats_one) count = 1;
  }
};

/// The counts that the child shares with its parent.
struct tally {
  std::uint64_t seed = 0;
  std::uint64_t trials = 0;
  std::uint64_t failures = 0;
  bool over = false;
};

/// Returns null if this build leaves the seed's family out.
const problem_kind* kind_of(std::uint64_t seed) {
  const std::vector<problem_kind>& kinds = families[seed % families.size()];
  return kinds.empty() ? nullptr : &kinds[seed / families.size() % kinds.size()];
}

void report(tally& counts, const std::string& fault) {
  ++counts.failures;
  std::cout << "FAILED --seed " << counts.seed << ": " << fault << '\n'
            << trial(counts.seed, *kind_of(counts.seed)) << std::flush;
}

using clock = std::chrono::steady_clock;

double seconds_since(clock::time_point start) {
  return std::chrono::duration<double>(clock::now() - start).count();
}

void run_trials(const options& given, tally& counts, clock::time_point start) {
  for (; counts.seed - given.first < given.count && seconds_since(start) < given.seconds;
       ++counts.seed) {
    const problem_kind* kind = kind_of(counts.seed);
    if (kind == nullptr) continue;
    const trial next(counts.seed, *kind);
    if (given.threaded && next.how.threads == 1) continue;
    ++counts.trials;
    if (given.repeats_one) {
      std::cout << next << std::flush;
    } else {
      ::alarm(given.patience);
    }
    if (const std::string fault = oracle::judge(next); !fault.empty()) report(counts, fault);
  }
}

/// Starts a new child after each that has died.
void supervise(const options& given, tally& counts, clock::time_point start) {
  for (;; ++counts.seed) {
    const pid_t child = ::fork();
    if (child < 0) throw std::runtime_error("cannot start a process");
    if (child == 0) {
      run_trials(given, counts, start);
      counts.over = true;
      std::exit(0);
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    if (status == 0) return;
    if (counts.over) throw std::runtime_error("the trials leak memory");
    report(counts, WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM ? "it hangs" : "it crashes");
  }
}

}  // namespace generated

int main(int argc, char** argv) try {
  const generated::options given({argv + 1, argv + argc});
  void* shared = ::mmap(nullptr, sizeof(generated::tally), PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) throw std::runtime_error("cannot share memory");
  generated::tally& counts = *new (shared) generated::tally{.seed = given.first};
  const auto start = generated::clock::now();
  (given.repeats_one ? generated::run_trials : generated::supervise)(given, counts, start);
  std::cout << counts.trials << " problems from seed " << given.first << ", " << counts.failures
            << " failed, in " << generated::seconds_since(start) << " s\n";
  return counts.trials > 0 && counts.failures == 0 ? 0 : 1;
} catch (const std::logic_error&) {
  std::cerr
      << "usage: [--count N] [--seconds N] [--first SEED] [--seed SEED] [--patience SECONDS]\n";
  return 2;
} catch (const std::runtime_error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
