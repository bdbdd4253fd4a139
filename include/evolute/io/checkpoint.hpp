#pragma once

#include <evolute/core/snapshot.hpp>
#include <evolute/io/atomic_file.hpp>
#include <evolute/io/detail/c_file.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace evolute {

/// How often a checkpoint is saved, what happens when a save fails, and how a file is matched to
/// its run.
struct checkpoint_settings {
  /// The least time between saves. It grows where saving would take over 1% of the run.
  std::chrono::duration<double> interval{2.0};
  /// The tag joins the fingerprint; see snapshot().
  std::string tag{};
  /// Called when a save after the first fails. The run goes on, and the previous save stays.
  std::function<void(const std::exception&)> on_failure = [](const std::exception& error) {
    std::fprintf(stderr, "evolute: %s; the previous checkpoint is kept\n", error.what());
  };
  /// The fingerprint cannot see private members or what a lambda captures. So a run first evaluates
  /// a few seeded solutions, uncounted, and on resuming those and the best solution, or the front,
  /// again; the file is refused if a score has changed. Turn it off for noisy or very costly
  /// evaluations.
  bool recheck = true;
};

/// An observer that resumes from `path` if it exists, and saves there atomically after the first
/// step, at intervals, and at the end. A file that it refuses with checkpoint_error is left as it
/// is. A stop request waits for the algorithm to finish building its generation; a generation that
/// the time limit cut short is not saved, since an uninterrupted run would not have had it, but a
/// recent whole one is.
class checkpoint {
 public:
  explicit checkpoint(std::filesystem::path path, checkpoint_settings settings = {})
      : path_(std::move(path)), settings_(std::move(settings)) {
    detail::require_non_negative("interval", settings_.interval.count());
  }

  template <class Problem, class Algorithm>
  void begin(search<Problem, Algorithm>& run) {
    detail::search_access::finish_generations(run);
    saved_ = false;
    held_.clear();
    next_hold_ = 0;
    // Only the first process touches the file. The mark tells an empty file from none.
    detail::process_group* const processes = detail::search_access::processes(run);
    try {
      std::string bytes;
      detail::on_each_process(processes, [&] {
        if (is_first(processes) && std::filesystem::exists(path_)) {
          bytes = '+' + contents();
        }
      });
      if (processes != nullptr) bytes = processes->gather(bytes).front();
      const bool rescores = settings_.recheck && !detail::expects_noise(run.state());
      probes_.clear();
      if (!bytes.empty()) {
        probes_ =
            detail::restore_with(run, std::string_view(bytes).substr(1), settings_.tag, rescores);
      }
      detail::on_each_process(processes, [&] {
        if (rescores && !bytes.empty() && run.progress().found) recheck(run);
        if (probes_.empty()) take_probes(detail::search_access::problem_of(run), rescores);
      });
    } catch (const checkpoint_error& error) {
      throw checkpoint_error(path_.string() + ": " + error.what());
    }
  }

  template <class Problem, class Algorithm>
  void operator()(const progress& now, const search<Problem, Algorithm>& run) {
    if (detail::search_access::cut_short(run)) {
      if (!held_.empty()) write(std::exchange(held_, {}));
      return;
    }
    if (saved_ && !run.done() && now.seconds < next_save_) {
      hold(now, run);
      return;
    }
    held_.clear();
    const auto started = std::chrono::steady_clock::now();
    const std::string bytes = detail::snapshot_with(run, settings_.tag, probes_);
    detail::process_group* const processes = detail::search_access::processes(run);
    detail::on_each_process(processes, [&] {
      if (is_first(processes)) write(bytes);
    });
    saved_ = true;
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    next_save_ = now.seconds + (std::max)(settings_.interval, time_per_save * took).count();
    if (processes != nullptr) processes->maximum({&next_save_, 1});
  }

 private:
  /// A run goes on for this multiple of the time that a save has taken before it makes another.
  static constexpr int time_per_save = 100;
  static constexpr double cost_slack = 1e-9;
  static constexpr double violation_slack = 1e-12;
  static constexpr std::chrono::milliseconds front_recheck_time{500};

  static bool is_first(const detail::process_group* processes) {
    return processes == nullptr || processes->rank() == 0;
  }

  /// The time limit may cut the last generation short, and then the one before it must be at hand.
  /// So snapshots are kept in memory, each after half of the time that was left at the last.
  template <class Problem, class Algorithm>
  void hold(const progress& now, const search<Problem, Algorithm>& run) {
    const double left = detail::search_access::seconds_allowed(run) - now.seconds;
    if (left == infinity || now.seconds < next_hold_) return;
    if (!is_first(detail::search_access::processes(run))) return;
    const auto started = std::chrono::steady_clock::now();
    held_ = detail::snapshot_with(run, settings_.tag, probes_);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
    next_hold_ = now.seconds + (std::max)(left / 2, time_per_save * took.count());
  }

  /// Takes at least one probe, and more while they are quick.
  template <class Problem>
  void take_probes([[maybe_unused]] const Problem& instance, [[maybe_unused]] bool scored) {
    if constexpr (detail::can_probe<Problem>) {
      constexpr std::size_t most = 16;
      const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
      do {
        probes_.push_back(detail::take_probe(instance, probes_.size(), scored));
      } while (scored && probes_.size() < most && std::chrono::steady_clock::now() < end);
    }
  }

  /// Another build may round differently, so `slack` and a small share of the value are allowed.
  static void expect_same(const std::string& change, double saved, double own, double slack) {
    if (own == saved ||
        (!detail::is_nan(own) &&
         std::abs(own - saved) <= slack + 1e-5 * (std::min)(std::abs(own), std::abs(saved)))) {
      return;
    }
    throw checkpoint_error("the checkpoint belongs to " + change + " was " +
                           detail::to_text(saved) + " and is now " + detail::to_text(own) +
                           "; if scores are noisy, turn checkpoint_settings::recheck off");
  }

  template <class Problem, class Algorithm>
  static void recheck(const search<Problem, Algorithm>& run) {
    const Problem& instance = detail::search_access::problem_of(run);
    const score now = evolute::evaluate(instance, run.best());
    expect_same("other constraints: its best violation", run.progress().violation, now.violation,
                violation_slack);
    expect_same("another objective: its best cost", run.progress().cost, now.cost, cost_slack);
    if constexpr (multi_objective_problem<Problem>) recheck_front(instance, run.result().front);
  }

  /// Evaluates the best point of each objective again, and the others while that is quick.
  template <class Problem>
  static void recheck_front(const Problem& instance, pareto_front<solution_t<Problem>> front) {
    const auto sign = [&](std::size_t k) { return front.maximized[k] ? -1.0 : 1.0; };
    std::vector<double> own(front.maximized.size());
    const auto end = std::chrono::steady_clock::now() + front_recheck_time;
    for (std::size_t i = 0; i < front.size(); ++i) {
      if (i >= own.size() && std::chrono::steady_clock::now() >= end) return;
      for (std::size_t j = i + 1; i < own.size() && j < front.size(); ++j) {
        if (sign(i) * front[j].objectives[i] < sign(i) * front[i].objectives[i])
          std::swap(front[i], front[j]);
      }
      const score now = detail::evaluate_point(instance, front[i].solution, own);
      expect_same("other constraints: the violation of a point of its front", 0, now.violation,
                  violation_slack);
      for (std::size_t k = 0; k < own.size(); ++k) {
        expect_same(
            "another objective: objective " + detail::to_text(k) + " of a point of its front",
            front[i].objectives[k], sign(k) * own[k], cost_slack);
      }
    }
  }

  void write(const std::string& bytes) const {
    try {
      io::write_atomically(path_, bytes);
    } catch (const io::output_error& error) {
      if (!saved_ || !settings_.on_failure) {
        throw;
      }
      settings_.on_failure(error);
    }
  }

  [[nodiscard]] std::string contents() const {
    const auto close = [](std::FILE* opened) { std::fclose(opened); };
    const std::unique_ptr<std::FILE, decltype(close)> file(
        std::filesystem::is_regular_file(path_) ? io::detail::open_to_read(path_) : nullptr, close);
    if (!file) {
      throw checkpoint_error("not a readable file");
    }
    // A large file of another kind is refused by its first bytes, before it is loaded.
    std::string bytes(detail::checkpoint_signature.size(), '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    if (bytes == detail::checkpoint_signature) {
      const std::size_t head = bytes.size();
      bytes.resize((std::max<std::size_t>)(head, std::filesystem::file_size(path_)));
      bytes.resize(head + std::fread(bytes.data() + head, 1, bytes.size() - head, file.get()));
    }
    return bytes;
  }

  std::filesystem::path path_;
  checkpoint_settings settings_;
  std::vector<detail::probe_record> probes_;
  bool saved_ = false;
  double next_save_ = 0;
  /// A snapshot newer than the file, if there is one.
  std::string held_;
  double next_hold_ = 0;
};

}  // namespace evolute
