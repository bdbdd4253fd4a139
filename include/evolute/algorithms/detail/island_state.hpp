#pragma once

#include <evolute/core/any_algorithm.hpp>
#include <evolute/operators/migration.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace evolute::detail {

/// The islands advance in step, and a generation's candidates are those of all islands, one after
/// another. Across processes island i lives on process i mod size, and only counts, scores, new
/// best solutions and migrants travel.
template <class Problem, class Topology, class Migration>
class island_state {
  using solution_type = solution_t<Problem>;

 public:
  static constexpr bool takes_objectives = true;

  island_state(const Problem& instance, std::span<const any_algorithm<Problem>> algorithms,
               Topology topology, Migration migration, const context& run)
      : problem_(&instance),
        topology_(std::move(topology)),
        migration_(std::move(migration)),
        processes_(run.processes()),
        states_(algorithms.size()),
        emigrants_(algorithms.size()),
        status_(algorithms.size()),
        first_(algorithms.size() + 1) {
    on_own_islands(run, [&](std::size_t i, const context& task) {
      states_[i] = algorithms[i].start(instance, task);
    });
  }

  std::size_t ask(const context& run) {
    spent_.resize(states_.size());
    on_own_islands(run, [&](std::size_t i, const context& task) {
      const std::uint64_t allowance = task.allowance();
      status_[i].candidates = status_[i].finished ? 0 : states_[i]->ask(task);
      status_[i].lower_bound = states_[i]->lower_bound();
      spent_[i] = {allowance - task.allowance(), task.meter()->nan_evaluations};
    });
    publish(status_);
    publish(spent_);
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (!states_[i]) run.spend(spent_[i].first, spent_[i].second);
    }
    locate_candidates();
    return first_.back();
  }

  /// Across processes this is collective; the driver calls it alike on all.
  [[nodiscard]] solution_type candidate(std::size_t index) const {
    const std::size_t i = island_of(index);
    if (processes_ == nullptr) {
      return states_[i]->candidate(index - first_[i]);
    }
    const auto bytes = processes_->gather(
        states_[i] ? to_bytes<false>(states_[i]->candidate(index - first_[i])) : std::string());
    return byte_reader(bytes[i % bytes.size()]).template take<solution_type>();
  }

  void evaluate_range(std::size_t first, std::span<score> scores, std::span<double> costs) const {
    const std::size_t width = scores.empty() ? 0 : costs.size() / scores.size();
    for (std::size_t done = 0; done < scores.size();) {
      const std::size_t i = island_of(first + done);
      const std::size_t count = (std::min)(scores.size() - done, first_[i + 1] - first - done);
      if (states_[i]) {
        states_[i]->evaluate_range(first + done - first_[i], scores.subspan(done, count),
                                   costs.subspan(done * width, count * width));
      }
      done += count;
    }
  }

  [[nodiscard]] bool scores_in_blocks() const {
    return std::ranges::any_of(states_,
                               [](const auto& each) { return each && each->scores_in_blocks(); });
  }

  void share_scores(std::size_t first, std::span<score> scores, executor_ref runner,
                    range_task task) const {
    on_each_process(processes_, [&] { runner.for_each(scores.size(), task); });
    const auto part = [&](std::size_t i) {
      const auto clamped = [&](std::size_t at) {
        return std::clamp(at, first, first + scores.size());
      };
      return scores.subspan(clamped(first_[i]) - first,
                            clamped(first_[i + 1]) - clamped(first_[i]));
    };
    std::vector<std::span<score>> parts;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      parts.push_back(part(i));
    }
    publish(parts);
  }

  void tell(std::span<const score> scores, const context& run) {
    const auto better = cost_order_of(*problem_);
    on_own_islands(run, [&](std::size_t i, const context& task) {
      if (status_[i].finished) {
        return;
      }
      const std::span<const score> own = scores.subspan(first_[i], status_[i].candidates);
      if constexpr (multi_objective_problem<Problem>) {
        tell_objectives(i, own, run.objectives(), task);
        return;
      }
      if (const std::size_t best = own.empty() ? 0 : best_index(own, better);
          !own.empty() && !own[best].is_nan() && takes(i, own[best])) {
        emigrants_[i] = {states_[i]->candidate(best), own[best]};
      }
      states_[i]->tell(own, task);
    });
    if (migration_.due(run.progress().generations + 1)) {
      migrate(run);
    }
    review();
  }

  void receive(const solution_type& solution, const score& value) {
    on_each_process(processes_, [&] {
      for (std::size_t i = rank(); i < states_.size(); i += ranks()) welcome(i, {solution, value});
    });
    review();
  }

  void start_from(const solution_type& solution, const score& value) {
    for (std::size_t i = rank(); i < states_.size(); i += ranks()) {
      states_[i]->start_from(solution, value);
    }
  }

  void admit(const solution_type& solution, const score& value, std::span<const double> point) {
    for (std::size_t i = rank(); i < states_.size(); i += ranks()) {
      states_[i]->admit(solution, value, point);
    }
  }

  /// Returns the members of all islands that live on this process.
  [[nodiscard]] std::vector<individual<solution_type>> members() const {
    std::vector<individual<solution_type>> all;
    for (std::size_t i = rank(); i < states_.size(); i += ranks()) {
      for (auto& member : states_[i]->members()) all.push_back(std::move(member));
    }
    return all;
  }

  [[nodiscard]] double lower_bound() const {
    return (std::ranges::max)(status_, {}, &status::lower_bound).lower_bound;
  }
  [[nodiscard]] bool finished() const { return std::ranges::all_of(status_, &status::finished); }

  /// Returns the same bytes on any number of processes.
  [[nodiscard]] std::string save() const {
    std::vector<std::string> parts(states_.size());
    for (std::size_t i = 0; i < states_.size(); ++i) {
      parts[i] = states_[i] ? to_bytes<false>(std::tie(*states_[i], emigrants_[i])) : std::string();
    }
    publish(parts);
    return to_bytes(std::tie(status_, parts));
  }

  void load(std::string_view bytes) {
    byte_reader reader(bytes);
    reader.read(status_);
    const auto parts = reader.take<std::vector<std::string>>();
    if (status_.size() != states_.size() || parts.size() != states_.size()) {
      throw std::length_error("the number of islands differs");
    }
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (states_[i]) {
        auto fields = std::tie(*states_[i], emigrants_[i]);
        byte_reader(parts[i]).read(fields);
      }
    }
    locate_candidates();
  }

 private:
  struct status {
    std::size_t candidates = 0;
    double lower_bound = -infinity;
    bool finished = false;
  };
  using migrant = std::pair<solution_type, score>;

  [[nodiscard]] std::size_t rank() const { return processes_ == nullptr ? 0 : processes_->rank(); }
  [[nodiscard]] std::size_t ranks() const { return processes_ == nullptr ? 1 : processes_->size(); }

  template <class Function>
  void on_own_islands(const context& run, const Function& function) {
    on_each_process(processes_, [&] {
      // The loop covers all islands, so that each has the same allowance on any number of
      // processes.
      run.for_each(states_.size(), [&](std::size_t i, const context& task) {
        if (i % ranks() == rank()) function(i, task.branch(i).alone());
      });
    });
  }

  /// Gives every process each island's value, from the process where that island lives.
  template <class Value>
  void publish(std::vector<Value>& values) const {
    if (processes_ == nullptr) {
      return;
    }
    byte_writer<false> own;
    for (std::size_t i = rank(); i < values.size(); i += ranks()) {
      emit(own, values[i]);
    }
    const std::vector<std::string> messages = processes_->gather(own.text);
    for (std::size_t sender = 0; sender < messages.size(); ++sender) {
      byte_reader reader(messages[sender]);
      for (std::size_t i = sender; i < values.size(); i += ranks()) {
        reader.read(values[i]);
      }
    }
  }

  void locate_candidates() {
    for (std::size_t i = 0; i < status_.size(); ++i) {
      first_[i + 1] = first_[i] + status_[i].candidates;
    }
  }

  [[nodiscard]] std::size_t island_of(std::size_t candidate) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(first_, candidate) - first_.begin()) -
           1;
  }

  [[nodiscard]] bool takes(std::size_t i, const score& value) const {
    return !emigrants_[i] ||
           migration_.prefers(value, emigrants_[i]->second, cost_order_of(*problem_));
  }

  void welcome(std::size_t i, const migrant& arrival) {
    states_[i]->receive(arrival.first, arrival.second);
    if (takes(i, arrival.second)) {
      emigrants_[i] = arrival;
    }
  }

  /// A front has no best member, so an island sends a random one.
  void tell_objectives(std::size_t i, std::span<const score> scores, std::span<const double> all,
                       const context& task) {
    const std::size_t width = objective_count_of(*problem_);
    states_[i]->tell(scores,
                     task.with_objectives(all.subspan(first_[i] * width, scores.size() * width)));
    if (!migration_.due(task.progress().generations + 1)) return;
    if (const auto members = states_[i]->members(); !members.empty()) {
      const auto& chosen = members[task.branch(states_.size()).stream(0).below(members.size())];
      emigrants_[i] = {chosen.solution, chosen.score};
    }
  }

  void migrate(const context& run) {
    std::vector<std::optional<migrant>> leaving = emigrants_;
    publish(leaving);
    on_own_islands(run, [&](std::size_t to, const context& /*task*/) {
      for (std::size_t from = 0; from < leaving.size(); ++from) {
        if (from != to && leaving[from] && topology_(from, to, leaving.size())) {
          welcome(to, *leaving[from]);
        }
      }
    });
  }

  void review() {
    for (std::size_t i = rank(); i < states_.size(); i += ranks()) {
      status_[i].lower_bound = states_[i]->lower_bound();
      status_[i].finished = states_[i]->finished();
    }
    publish(status_);
  }

  const Problem* problem_;
  Topology topology_;
  Migration migration_;
  process_group* processes_;
  /// A state is empty if its island lives on another process.
  std::vector<std::optional<any_state<solution_type>>> states_;
  std::vector<std::optional<migrant>> emigrants_;
  std::vector<status> status_;
  std::vector<std::size_t> first_;
  /// The evaluations that each island made itself in the last `ask`, and how many gave
  /// NaN.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> spent_;
};

}  // namespace evolute::detail
