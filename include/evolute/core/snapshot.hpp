#pragma once

#include <evolute/core/detail/archive.hpp>
#include <evolute/core/detail/fingerprint.hpp>
#include <evolute/core/search.hpp>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// Reports saved bytes that are damaged, belong to another run, or come from a newer release.
class checkpoint_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The format that this release writes. It reads every earlier one too.
inline constexpr std::uint32_t checkpoint_format = 3;

namespace detail {

inline constexpr std::string_view checkpoint_signature = "evolute checkpoint\n";

/// A seeded solution of the problem, as a checkpoint keeps it.
struct probe_record {
  std::uint64_t size = 0;  ///< of its bytes
  std::uint64_t checksum = 0;
  bool scored = false;
  score value{};
};

/// Draws the seeded solution `index`, and evaluates it if `scored`.
template <can_probe Problem>
probe_record take_probe(const Problem& instance, std::uint64_t index, bool scored) {
  const solution_t<Problem> solution = probe_solution(instance, index);
  const std::string bytes = to_bytes(solution);
  return {bytes.size(), checksum(bytes), scored,
          scored ? probe_score(instance, solution) : score{}};
}

/// Throws checkpoint_error unless the problem gives these probes again. A problem that lists its
/// fields is known by those, and may come to draw other solutions in a later release.
template <problem Problem>
void check_probes([[maybe_unused]] const Problem& instance, std::span<const probe_record> probes,
                  [[maybe_unused]] bool with_scores) {
  if constexpr (can_probe<Problem>) {
    for (std::size_t index = 0; index < probes.size(); ++index) {
      const probe_record& saved = probes[index];
      const probe_record own = take_probe(instance, index, with_scores && saved.scored);
      if (lists_fields<Problem> && own.checksum != saved.checksum) continue;
      if (own.size != saved.size) {
        throw checkpoint_error(
            "the checkpoint belongs to another problem: its solutions have another size");
      }
      if (own.scored && !nearly_equal(own.value, saved.value)) {
        const bool cost = !nearly_equal(own.value.cost, saved.value.cost);
        const auto part = cost ? &score::cost : &score::violation;
        throw checkpoint_error(
            std::string("the checkpoint belongs to ") +
            (cost ? "another objective: the cost" : "other constraints: the violation") +
            " of a seeded solution was " + to_text(saved.value.*part) + " and is now " +
            to_text(own.value.*part) +
            "; if scores are noisy, turn checkpoint_settings::recheck off");
      }
    }
  }
}

struct search_access {
  /// Calls `visit` with the fields that every format has.
  template <class Search, class Visitor>
  static void visit_saved(Search& run, const Visitor& visit) {
    static_assert(
        lists_fields<typename Search::state_type> || stores_itself<typename Search::state_type>,
        "evolute: to be saved, an algorithm's state needs `auto fields()`");
    auto& now = run.control_.now;
    visit(now.generations, now.evaluations, now.nan_evaluations, now.stalled_generations,
          now.seconds, now.found, now.feasible, now.cost, now.violation, now.objective,
          now.lower_bound, run.board_.best, run.board_.improved, run.generation_.open,
          run.generation_.scored, run.generation_.scores, run.warm_.solutions, run.warm_.scores,
          run.generation_.state);
  }

  /// Calls `visit` with the fields that format 2 has after those.
  template <class Search, class Visitor>
  static void visit_later(Search& run, const Visitor& visit) {
    visit(run.warm_.received, run.board_.front, run.control_.stop.watches_);
  }

  /// Reads the run state. Warm starts that the saved run did not have join it.
  template <class Search>
  static void read(Search& run, byte_reader& reader, std::uint32_t format) {
    auto& warm = run.warm_;
    const auto given = warm.solutions;
    visit_saved(run, reader.each());
    if (format == 1) {
      warm.received = run.control_.now.generations > 0 ? warm.scores.size() : 0;
      if (warm.scores.size() < warm.solutions.size() &&
          std::exchange(run.generation_.open, false)) {
        warm.scores = run.generation_.scores;  // Format 1 scored them as the open batch.
        warm.scores.resize((std::min)(run.generation_.scored, run.generation_.scores.size()));
      }
    } else {
      reader.read(warm.received);
      reader.read(run.board_.front);
      for (const gain_watch& saved : reader.take<std::vector<gain_watch>>()) {
        for (gain_watch& own : run.control_.stop.watches_)
          own = own.tolerance == saved.tolerance ? saved : own;
      }
    }
    std::vector<std::string> known{run.control_.now.found ? to_bytes(run.board_.best)
                                                          : std::string()};
    for (const auto& solution : warm.solutions) known.push_back(to_bytes(solution));
    warm.owed = false;
    for (const auto& solution : given) {
      if (std::ranges::find(known, to_bytes(solution)) != known.end()) continue;
      warm.solutions.push_back(solution);
      warm.owed = true;
    }
  }

  template <class Search>
  static std::uint64_t identity(const Search& run, std::string_view tag, unsigned variant = 0) {
    return fingerprint(std::tie(*run.problem_, run.algorithm_, run.control_.seed, tag), variant);
  }

  template <class Search>
  static void resume(Search& run) {
    if (run.generation_.scored > run.generation_.scores.size() ||
        !(run.control_.now.seconds >= 0 && run.control_.now.seconds < 1e9) ||
        run.warm_.scores.size() > run.warm_.solutions.size() ||
        run.warm_.received > run.warm_.scores.size()) {
      throw std::length_error("the counters contradict each other");
    }
    run.control_.resume_clock();
    run.continue_until(run.control_.stop);
  }

  template <class Search>
  static const auto& problem_of(const Search& run) {
    return *run.problem_;
  }
  template <class Search>
  static void finish_generations(Search& run) {
    run.control_.finishes_generations = true;
  }
  template <class Search>
  static double seconds_allowed(const Search& run) {
    return run.control_.stop.limits().seconds;
  }
  template <class Search>
  static bool cut_short(const Search& run) {
    return run.control_.cut_short;
  }
  template <class Search>
  static process_group* processes(const Search& run) {
    return run.control_.processes();
  }
};

/// Checks the frame of a snapshot, and returns its format and what follows that.
inline std::pair<std::uint32_t, std::string_view> snapshot_payload(std::string_view bytes) {
  if (!bytes.starts_with(checkpoint_signature)) {
    throw checkpoint_error("not an Evolute checkpoint");
  }
  constexpr std::size_t word = sizeof(std::uint64_t);
  if (bytes.size() < checkpoint_signature.size() + sizeof checkpoint_format + (2 * word)) {
    throw checkpoint_error("the checkpoint is damaged: it is cut short");
  }
  const std::string_view body = bytes.substr(0, bytes.size() - word);
  byte_reader reader(body.substr(checkpoint_signature.size()));
  const auto format = reader.take<std::uint32_t>();
  if (format < 1 || format > checkpoint_format) {
    throw checkpoint_error("the checkpoint has format " + to_text(format) +
                           ", and this release reads formats 1 to " + to_text(checkpoint_format));
  }
  if (byte_reader(bytes.substr(body.size())).take<std::uint64_t>() != checksum(body)) {
    throw checkpoint_error("the checkpoint is damaged: its checksum is wrong");
  }
  return {format, reader.rest()};
}

template <class Problem, class Algorithm>
std::string snapshot_with(const search<Problem, Algorithm>& run, std::string_view tag,
                          const std::vector<probe_record>& probes) {
  static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
                "evolute: checkpoints need a 64-bit little-endian machine");
  byte_writer<> writer{std::string(checkpoint_signature)};
  emit(writer, checkpoint_format);
  emit(writer, search_access::identity(run, tag));
  emit(writer, probes);
  const emitter<decltype(writer)> write{&writer};
  search_access::visit_saved(run, write);
  search_access::visit_later(run, write);
  emit(writer, checksum(writer.text));
  return std::move(writer.text);
}

/// Returns the snapshot's probes. With `rescores`, those that were scored are evaluated again.
template <class Problem, class Algorithm>
std::vector<probe_record> restore_with(search<Problem, Algorithm>& run, std::string_view bytes,
                                       std::string_view tag, bool rescores) {
  const auto [format, payload] = snapshot_payload(bytes);
  byte_reader reader(payload);
  const auto identity = reader.take<std::uint64_t>();
  for (unsigned variant = 0; identity != search_access::identity(run, tag, variant); ++variant) {
    if (format > 1 || variant + 1 == fingerprint_variants) {
      throw checkpoint_error(
          "the checkpoint belongs to another problem, algorithm, setting or seed");
    }
  }
  try {
    std::vector<probe_record> probes;
    if (format > 1) reader.read(probes);
    on_each_process(search_access::processes(run),
                    [&] { check_probes(search_access::problem_of(run), probes, rescores); });
    search_access::read(run, reader, format);
    if (!reader.rest().empty()) {
      throw std::length_error("bytes are left over");
    }
    search_access::resume(run);
    return probes;
  } catch (const std::length_error& error) {
    throw checkpoint_error(std::string("the checkpoint is damaged: ") + error.what());
  } catch (const bound_error& error) {
    throw checkpoint_error(std::string("the checkpoint holds a false proof: ") + error.what());
  }
}

}  // namespace detail

/// Returns the whole state of a run as bytes: signature, format, fingerprint, state and checksum.
/// The fingerprint covers the seed, `tag`, the visible fields of the problem and the algorithm, and
/// the size of a solution. Put in `tag` what it cannot see, such as the name of a lambda's
/// objective.
template <class Problem, class Algorithm>
std::string snapshot(const search<Problem, Algorithm>& run, std::string_view tag = {}) {
  std::vector<detail::probe_record> probes;
  if constexpr (detail::can_probe<Problem>) {
    probes.push_back(detail::take_probe(detail::search_access::problem_of(run), 0, false));
  }
  return detail::snapshot_with(run, tag, probes);
}

/// Puts a search where a snapshot was taken. Its stop criterion and threads stay its own, and its
/// warm starts are scored next if the saved run did not have them. Throws checkpoint_error; discard
/// the search then.
template <class Problem, class Algorithm>
void restore(search<Problem, Algorithm>& run, std::string_view bytes, std::string_view tag = {}) {
  detail::restore_with(run, bytes, tag, false);
}

}  // namespace evolute
