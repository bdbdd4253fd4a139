#pragma once

#include <evolute/core/detail/archive.hpp>
#include <evolute/core/detail/fingerprint.hpp>
#include <evolute/core/search.hpp>

#include <bit>
#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>

namespace evolute {

/// Saved bytes that are damaged, belong to another run, or come from a newer release.
class checkpoint_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::uint32_t checkpoint_format = 1;

namespace detail {

inline constexpr std::string_view checkpoint_signature = "evolute checkpoint\n";

struct search_access {
  template <class Search>
  static auto saved_fields(Search& run) {
    static_assert(
        lists_fields<typename Search::state_type> || stores_itself<typename Search::state_type>,
        "evolute: to be saved, an algorithm's state needs `auto fields()`");
    auto& now = run.now_;
    return std::tie(now.generations, now.evaluations, now.nan_evaluations, now.stalled_generations,
                    now.seconds, now.found, now.feasible, now.cost, now.violation, now.objective,
                    now.lower_bound, run.best_, run.improved_, run.open_, run.scored_, run.scores_,
                    run.warm_.solutions, run.warm_scores_, run.state_);
  }

  template <class Search>
  static std::uint64_t identity(const Search& run, std::string_view tag) {
    return fingerprint(std::tie(*run.problem_, run.algorithm_, run.seed_, tag));
  }

  template <class Search>
  static void resume(Search& run) {
    if (run.scored_ > run.scores_.size() || !(run.now_.seconds >= 0 && run.now_.seconds < 1e9) ||
        run.warm_scores_.size() > run.warm_.solutions.size()) {
      throw std::length_error("the counters contradict each other");
    }
    run.started_ =
        Search::clock::now() - std::chrono::duration_cast<typename Search::clock::duration>(
                                   std::chrono::duration<double>(run.now_.seconds));
    run.cut_short_ = false;
    run.continue_until(run.stop_);
  }

  template <class Search>
  static const auto& problem_of(const Search& run) {
    return *run.problem_;
  }
  template <class Search>
  static void finish_generations(Search& run) {
    run.finishes_generations_ = true;
  }
  template <class Search>
  static bool cut_short(const Search& run) {
    return run.cut_short_;
  }
  template <class Search>
  static process_group* processes(const Search& run) {
    return run.executor_.processes();
  }
};

/// Checks the frame of a snapshot, and returns the run state inside it.
inline std::string_view snapshot_payload(std::string_view bytes, std::uint64_t identity) {
  if (!bytes.starts_with(checkpoint_signature)) {
    throw checkpoint_error("not an Evolute checkpoint");
  }
  constexpr std::size_t word = sizeof(std::uint64_t);
  if (bytes.size() < checkpoint_signature.size() + sizeof checkpoint_format + (2 * word)) {
    throw checkpoint_error("the checkpoint is damaged: it is cut short");
  }
  const std::string_view body = bytes.substr(0, bytes.size() - word);
  byte_reader reader(body.substr(checkpoint_signature.size()));
  if (const auto format = reader.take<std::uint32_t>(); format != checkpoint_format) {
    throw checkpoint_error("the checkpoint has format " + to_text(format) +
                           ", and this release reads format " + to_text(checkpoint_format));
  }
  if (byte_reader(bytes.substr(body.size())).take<std::uint64_t>() != checksum(body)) {
    throw checkpoint_error("the checkpoint is damaged: its checksum is wrong");
  }
  if (reader.take<std::uint64_t>() != identity) {
    throw checkpoint_error("the checkpoint belongs to another problem, algorithm, setting or seed");
  }
  return reader.rest();
}

}  // namespace detail

/// The whole state of a run as bytes: signature, format, fingerprint, state and checksum. The
/// fingerprint covers the seed, `tag`, and the visible fields of the problem and the algorithm. Put
/// in `tag` what it cannot see, such as the name of a lambda's objective.
template <class Problem, class Algorithm>
std::string snapshot(const search<Problem, Algorithm>& run, std::string_view tag = {}) {
  static_assert(std::endian::native == std::endian::little && sizeof(std::size_t) == 8,
                "evolute: checkpoints need a 64-bit little-endian machine");
  detail::byte_writer<> writer{std::string(detail::checkpoint_signature)};
  detail::emit(writer, checkpoint_format);
  detail::emit(writer, detail::search_access::identity(run, tag));
  detail::emit(writer, detail::search_access::saved_fields(run));
  detail::emit(writer, detail::checksum(writer.text));
  return std::move(writer.text);
}

/// Puts a search where a snapshot was taken. Its stop criterion and threads stay its own. Throws
/// checkpoint_error; discard the search then.
template <class Problem, class Algorithm>
void restore(search<Problem, Algorithm>& run, std::string_view bytes, std::string_view tag = {}) {
  detail::byte_reader reader(
      detail::snapshot_payload(bytes, detail::search_access::identity(run, tag)));
  try {
    auto fields = detail::search_access::saved_fields(run);
    reader.read(fields);
    if (!reader.rest().empty()) {
      throw std::length_error("bytes are left over");
    }
    detail::search_access::resume(run);
  } catch (const std::length_error& error) {
    throw checkpoint_error(std::string("the checkpoint is damaged: ") + error.what());
  }
}

}  // namespace evolute
