// bench/run read_scaling [ITEMS]: the time and memory that each reader takes for a file of so many
// items, and for one of ten times as many. Each read is a new process; the best of five counts.

#include <evolute/core/random.hpp>
#include <evolute/problems/bisection/read.hpp>
#include <evolute/problems/forecast/read.hpp>
#include <evolute/problems/lirp/read.hpp>
#include <evolute/problems/scheduling/read.hpp>
#include <evolute/problems/stations/read.hpp>
#include <evolute/problems/tsp/read.hpp>

#include <fmt/format.h>
#include <fmt/os.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/files.hpp"
#include "support/process.hpp"

namespace {

namespace ev = evolute;
using path = std::filesystem::path;

struct format {
  std::string name;
  std::function<std::string(int size)> head;
  /// The line of item k, counted from 1.
  std::function<std::string(int k, int size)> line;
  std::function<void(const path&)> read;
};

std::vector<format> formats() {
  static ev::rng random(1);
  const auto any = [] { return random.between(100'000, 999'999); };
  const auto fixed = [](const char* text) { return [text](int) { return text; }; };
  const auto point = [=](int k, int) { return fmt::format("p{},{}.5,{}.25\n", k, any(), any()); };
  const auto link = [](const char* prefix) {
    return [prefix](int k, int size) {
      return fmt::format("{0}{1} {0}{2}\n", prefix, k, random.between(1, size));
    };
  };
  const auto tsp = [](const path& file) { ev::tsp::read(file); };
  const auto graph = [](const path& file) { ev::bisection::read(file); };
  return {{"TSPLIB",
           [](int size) {
             return fmt::format("DIMENSION: {}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n",
                                size);
           },
           [=](int k, int) { return fmt::format("{} {} {}\n", k, any(), any()); }, tsp},
          {"cities, CSV", fixed("id,x,y\n"), point, tsp},
          {"METIS", [](int size) { return fmt::format("{0} {0}\n", size); },
           [](int k, int size) {
             return fmt::format("{} {}\n", (k + size - 2) % size + 1, k % size + 1);
           },
           graph},
          {"Matrix Market",
           [](int size) {
             return fmt::format("%%MatrixMarket matrix coordinate pattern general\n{0} {0} {0}\n",
                                size);
           },
           link(""), graph},
          {"DIMACS", [](int size) { return fmt::format("p edge {0} {0}\n", size); },
           [=](int k, int size) { return "e " + link("")(k, size); }, graph},
          {"edge list", fixed(""), link(""), graph},
          {"edge list, names", fixed(""), link("v"), graph},
          {"jobs", fixed("job,type,release,due,cost_1,time_1,cost_2,time_2\n"),
           [=](int k, int) { return fmt::format("J{},A,{},2000000,20,31,40,52.5\n", k, any()); },
           [](const path& file) { ev::scheduling::read(file); }},
          {"Prodhon", [](int size) { return fmt::format("{} 1\n0 0\n", size); },
           [=](int k, int size) {
             std::string text = fmt::format("{} {}\n", any(), any());
             for (int demand = -2; k == size && demand < size + 2; ++demand) text += "10\n";
             return k == size ? text + "1\n" : text;
           },
           [](const path& file) { ev::lirp::read(file); }},
          {"series", fixed("time,value\n"),
           [=](int k, int) { return fmt::format("{},{}.5\n", 1'600'000'000 + 60 * k, any()); },
           [](const path& file) { ev::forecast::read(file); }},
          {"users", fixed("id,x,y\n"), point, [](const path& file) { ev::stations::read(file); }}};
}

struct usage {
  double seconds = ev::infinity;
  double megabytes = ev::infinity;
};

/// The growth of the peak resident set.
void report_one_read(const format& kind, const path& file) {
  const auto peak = [] {
    double kilobytes = 0;
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
      if (word == "VmHWM:") status >> kilobytes;
    }
    return kilobytes / 1024;
  };
  const double before = peak();
  const auto started = std::chrono::steady_clock::now();
  kind.read(file);
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
  fmt::print("{} {}\n", took.count(), peak() - before);
}

void lower(usage& least, const std::string& command) {
  const bool succeeded = run_command(command, [&](const std::string& line) {
    least.seconds = std::min(least.seconds, std::stod(line));
    least.megabytes = std::min(least.megabytes, std::stod(line.substr(line.find(' '))));
  });
  if (!succeeded) throw std::runtime_error("failed: " + command);
}

void write(const format& kind, int size, const path& file) {
  auto out = fmt::output_file(file.string());
  out.print("{}", kind.head(size));
  for (int k = 1; k <= size; ++k) out.print("{}", kind.line(k, size));
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<format> all = formats();
  if (argc == 3) {
    report_one_read(all.at(std::stoul(argv[1])), argv[2]);
    return 0;
  }
  const int items = argc > 1 ? std::stoi(argv[1]) : 100'000;
  const scratch_folder folder;
  fmt::print(
      "| Format | Seconds for {} | MB | Bytes | Time | Memory |\n|---|---|---|---|---|---|\n",
      10 * items);
  for (std::size_t k = 0; k < all.size(); ++k) {
    write(all[k], items, folder / "small");
    write(all[k], 10 * items, folder / "large");
    const std::string command = fmt::format("{} {} ", shell_word(argv[0]), k);
    usage small;
    usage large;
    for (int repeat = 0; repeat < 5; ++repeat) {
      lower(small, command + shell_word(folder / "small"));
      lower(large, command + shell_word(folder / "large"));
    }
    const auto bytes = [&](const char* name) {
      return static_cast<double>(std::filesystem::file_size(folder / name));
    };
    fmt::print("| {} | {:.2f} | {:.0f} | {:.1f}x | {:.1f}x | {:.1f}x |\n", all[k].name,
               large.seconds, large.megabytes, bytes("large") / bytes("small"),
               large.seconds / small.seconds, large.megabytes / small.megabytes);
    std::fflush(stdout);
  }
}
