#include <evolute/core/solve.hpp>
#include <evolute/core/task_executor.hpp>
#include <evolute/core/thread_pool.hpp>

#include "support/catch.hpp"
#include "support/toy_problems.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

namespace ev = evolute;

namespace {

void check_executor(ev::executor_ref runner) {
  for (const std::size_t count : {1000, 0, 1, 2, 37}) {
    std::vector<int> visits(count);
    std::vector<std::atomic<int>> busy(runner.concurrency());
    std::atomic<int> clashes = 0;
    const auto visit = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      clashes += busy.at(worker)++;
      for (; begin < end; ++begin) ++visits[begin];
      std::this_thread::yield();
      --busy[worker];
    };
    runner.for_each(count, ev::range_task(visit));
    CHECK(visits == std::vector<int>(count, 1));
    CHECK(clashes == 0);
  }
  const auto fail = [](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
    if (end > 40) throw std::runtime_error(std::to_string(std::max<std::size_t>(begin, 40)));
  };
  CHECK_THROWS_WITH(runner.for_each(100, ev::range_task(fail)), "40");

  const auto best = [](ev::executor_ref given) {
    return ev::solve(toy::zeros{.size = 300}, toy::bit_algorithm(), ev::max_generations(20),
                     {.executor = given})
        .best;
  };
  CHECK(best(runner) == best({}));
}

}  // namespace

TEST_CASE("a thread pool of any size runs each item once", "[threads]") {
  ev::thread_pool pool(GENERATE(1U, 2U, 5U));
  check_executor(pool);
}

TEST_CASE("a user's threads can be the executor", "[threads]") {
  std::vector<std::thread> threads;
  ev::task_executor runner(3, [&](auto task) { threads.emplace_back(task); });
  check_executor(runner);
  for (std::thread& thread : threads) thread.join();
  CHECK_FALSE(threads.empty());
}

TEST_CASE("a pool that starts its tasks too late does not block the run") {
  std::vector<ev::task_executor::task_type> queue;
  ev::task_executor runner(4, [&](auto task) { queue.push_back(task); });
  check_executor(runner);
  for (const auto& task : queue) CHECK_NOTHROW(task());
}
