#pragma once

#include <cstddef>
#include <utility>

namespace evolute::detail {

/// SQP cannot move a discrete variable, so it starts from each nudge of the best point in turn,
/// until a whole round has gained nothing. A nudge that has gained is tried again, twice as far.
struct nudge_round {
  std::size_t next = 0;
  double stride = 1;
  /// Counts the nudges since the last gain.
  std::size_t idle = 0;
  /// Says whether the search under way began at a nudge.
  bool under_way = false;

  /// Makes the next nudge of batch_relay that changes `x`. Returns false if the round is over.
  template <class Relay, class Point>
  bool begin(const Relay& relay, Point& x) {
    const std::size_t count = relay.nudges();
    while (idle < count && !relay.nudge(x, next % count, stride)) fail();
    under_way = idle < count;
    return under_way;
  }

  /// Takes the outcome of any search.
  void close(bool gained) {
    if (gained) idle = 0;
    if (!std::exchange(under_way, false)) return;
    gained ? void(stride *= 2) : fail();
  }

 private:
  void fail() {
    if (std::exchange(stride, 1) > 1) return;
    ++next;
    ++idle;
  }
};

}  // namespace evolute::detail
