#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

// Small problems of many kinds, each stated in the plainest way on random data.

namespace textbook {

using integers = std::vector<int>;
using function = std::function<double(const integers&)>;

struct problem {
  std::string name;
  int items;
  /// 0 stands for an order, and 2 for a subset.
  int labels;
  function cost;
  /// At most 0 where the solution is feasible; empty without constraints.
  function excess{};
};

/// Numbers from 1 to 1,000, which each problem reads in its own way.
class data {
 public:
  explicit data(std::uint64_t seed) : numbers_(rows * rows) {
    evolute::rng random(seed);
    for (int& number : numbers_) number = random.between(1, 1000);
    for (int a = 0; a < rows; ++a) {
      for (int b = 0; b < rows; ++b) {
        distances_.push_back(std::hypot(at(0, a) - at(0, b), at(1, a) - at(1, b)));
      }
    }
  }
  [[nodiscard]] int at(int row, int column) const { return numbers_[(row * rows) + column]; }
  [[nodiscard]] double distance(int a, int b) const { return distances_[(a * rows) + b]; }
  [[nodiscard]] double total(int row, const integers& x) const {
    return std::inner_product(x.begin(), x.end(), &numbers_[row * rows], 0);
  }
  /// The sum of `term(a, b)` over the edges of a random graph.
  template <class Term>
  [[nodiscard]] double over_edges(int vertices, int edges, const Term& term) const {
    int sum = 0;
    for (int k = 0; k < edges; ++k) {
      const int a = (numbers_[2 * k] - 1) * vertices / 1000;
      const int b = (numbers_[(2 * k) + 1] - 1) * vertices / 1000;
      sum += a == b ? 0 : term(a, b);
    }
    return sum;
  }

 private:
  static constexpr int rows = 256;
  integers numbers_;
  std::vector<double> distances_;
};

inline double count(const integers& x) { return std::accumulate(x.begin(), x.end(), 0); }

inline std::vector<problem> subset_problems(const data& d) {
  using x_t = const integers&;
  const auto nearest_sites = [&d](x_t x) {
    std::array<double, 60> nearest{};
    nearest.fill(2000);
    for (int site = 0; site < std::ssize(x); ++site) {
      for (int k = 0; x[site] != 0 && k < 60; ++k)
        nearest[k] = std::min(nearest[k], d.distance(site, 100 + k));
    }
    return std::accumulate(nearest.begin(), nearest.end(), 0.0);
  };
  return {
      {"leading bits", 80, 2,
       [&d](x_t x) {
         int right = 0;
         while (right < 80 && x[right] == d.at(2, right) % 2) ++right;
         return 80 - right;
       }},
      {"NK landscape", 60, 2,
       [&d](x_t x) {
         int sum = 0;
         for (int i = 0; i < 60; ++i) {
           int pattern = x[i];
           for (int k = 0; k < 3; ++k) pattern = (2 * pattern) + x[d.at(100 + k, i) % 60];
           sum += d.at(i, pattern);
         }
         return sum;
       }},
      {"set cover", 200, 2, [&d](x_t x) { return d.total(2, x); },
       [&d](x_t x) {
         int open = 0;
         for (int row = 0; row < 60; ++row) {
           int covers = 0;
           for (int k = 0; k < 8; ++k) covers += x[d.at(3 + k, row) % 200];
           open += covers == 0;
         }
         return open;
       }},
      {"vertex cover", 100, 2, count,
       [&d](x_t x) {
         return d.over_edges(100, 250, [&](int a, int b) { return x[a] + x[b] == 0; });
       }},
      {"number partition", 40, 2,
       [&d](x_t x) {
         double gap = 0;
         for (int i = 0; i < 40; ++i) gap += (2 * x[i] - 1) * (1000.0 * d.at(2, i) + d.at(3, i));
         return std::abs(gap);
       }},
      {"three knapsacks", 120, 2, [&d](x_t x) { return -d.total(2, x); },
       [&d](x_t x) {
         double over = 0;
         for (int row = 3; row < 6; ++row) over += std::max(0.0, d.total(row, x) - 9000);
         return over;
       }},
      {"facility location", 50, 2,
       [&d, nearest_sites](x_t x) { return nearest_sites(x) + 300 * count(x) + d.total(2, x); }},
      {"eight medians", 80, 2, nearest_sites, [](x_t x) { return std::abs(count(x) - 8); }},
      {"autocorrelation", 32, 2,
       [](x_t x) {
         int energy = 0;
         for (int lag = 1; lag < 32; ++lag) {
           int sum = 0;
           for (int i = lag; i < 32; ++i) sum += 1 - (2 * (x[i] ^ x[i - lag]));
           energy += sum * sum;
         }
         return energy;
       }},
      {"balanced cut", 100, 2,
       [&d](x_t x) { return d.over_edges(100, 250, [&](int a, int b) { return x[a] != x[b]; }); },
       [](x_t x) { return std::abs(count(x) - 50); }}};
}

inline std::vector<problem> order_problems(const data& d) {
  using x_t = const integers&;
  return {{"queens", 40, 0,
           [](x_t x) {
             std::array<int, 160> taken{};
             int attacks = 0;
             for (int i = 0; i < 40; ++i) attacks += taken[i + x[i]]++ + taken[120 + i - x[i]]++;
             return attacks;
           }},
          {"magic square", 36, 0,
           [](x_t x) {
             std::array<int, 12> sums{};
             for (int i = 0; i < 36; ++i) sums[i / 6] += x[i], sums[6 + (i % 6)] += x[i];
             int off = 0;
             for (const int sum : sums) off += std::abs(sum - 105);
             return off;
           }},
          {"weighted tardiness", 50, 0,
           [&d](x_t x) {
             double now = 0;
             double late = 0;
             for (const int job : x)
               late += d.at(2, job) * std::max(0.0, (now += d.at(3, job)) - (16.0 * d.at(4, job)));
             return late;
           }},
          {"linear arrangement", 60, 0,
           [&d](x_t x) {
             return d.over_edges(60, 120, [&](int a, int b) { return std::abs(x[a] - x[b]); });
           }},
          {"asymmetric tour", 40, 0,
           [&d](x_t x) {
             int length = d.at(x.back(), x.front());
             for (int i = 1; i < 40; ++i) length += d.at(x[i - 1], x[i]);
             return length;
           }},
          {"closed roads", 25, 0,
           [&d](x_t x) {
             double length = 0;
             for (int i = 1; i < 25; ++i) {
               if ((d.at(2, x[i - 1]) + d.at(2, x[i])) % 9 == 0) return 1e9;
               length += d.distance(x[i - 1], x[i]);
             }
             return length;
           }},
          {"vehicle routes", 40, 0,
           [&d](x_t x) {
             double length = 0;
             int load = 0;
             int last = 40;
             for (const int stop : x) {
               if ((load += d.at(2, stop)) > 4000) {
                 length += d.distance(last, 40), last = 40, load = d.at(2, stop);
               }
               length += d.distance(last, stop), last = stop;
             }
             return length + d.distance(last, 40);
           }},
          {"tour with deadlines", 30, 0,
           [&d](x_t x) {
             double length = 0;
             for (int i = 1; i < 30; ++i) length += d.distance(x[i - 1], x[i]);
             return length;
           },
           [&d](x_t x) {
             double now = 0;
             double late = 0;
             for (int i = 1; i < 30; ++i)
               late += std::max(0.0, (now += d.distance(x[i - 1], x[i])) - 1000 - (350 * x[i]));
             return late;
           }},
          {"linear assignment", 50, 0, [&d](x_t x) {
             int sum = 0;
             for (int i = 0; i < 50; ++i) sum += d.at(i, x[i]);
             return sum;
           }}};
}

inline std::vector<problem> label_problems(const data& d) {
  using x_t = const integers&;
  const auto loads = [&d](x_t x) {
    std::array<int, 24> load{};
    for (int i = 0; i < std::ssize(x); ++i) load[x[i]] += d.at(2, i);
    return load;
  };
  const auto prices = [&d](x_t x) {
    int sum = 0;
    for (int i = 0; i < std::ssize(x); ++i) sum += d.at(10 + x[i], i);
    return sum;
  };
  const auto clashes = [&d](x_t x) {
    return d.over_edges(80, 330, [&](int a, int b) { return x[a] == x[b]; });
  };
  return {{"four colours", 80, 4, clashes},
          {"exam timetable", 80, 5, prices, clashes},
          {"identical machines", 40, 7, [loads](x_t x) { return std::ranges::max(loads(x)); }},
          {"bin packing", 40, 24,
           [loads](x_t x) {
             return std::ranges::count_if(loads(x), [](int load) { return load > 0; });
           },
           [loads](x_t x) {
             int over = 0;
             for (const int load : loads(x)) over += std::max(0, load - 1500);
             return over;
           }},
          {"tight assignment", 60, 6, prices,
           [loads](x_t x) {
             const auto load = loads(x);
             const int room = std::accumulate(load.begin(), load.end(), 0) / 6 * 102 / 100;
             int over = 0;
             for (const int each : load) over += std::max(0, each - room);
             return over;
           }},
          {"clustering", 100, 6,
           [&d](x_t x) {
             std::array<std::array<double, 3>, 6> sums{};
             double spread = 0;
             for (int i = 0; i < 100; ++i) {
               const double a = d.at(0, i);
               const double b = d.at(1, i);
               sums[x[i]][0] += a, sums[x[i]][1] += b, sums[x[i]][2] += 1;
               spread += (a * a) + (b * b);
             }
             for (const auto& [a, b, size] : sums) spread -= (a * a + b * b) / std::max(size, 1.0);
             return spread;
           }},
          {"shift roster", 112, 4, prices,
           [](x_t x) {
             int broken = 0;
             for (int day = 0; day < 14; ++day) {
               std::array<int, 4> on{};
               for (int person = 0; person < 8; ++person) {
                 const int shift = x[(person * 14) + day];
                 ++on[shift];
                 broken += day > 0 && shift > 0 && shift < x[(person * 14) + day - 1];
               }
               broken += std::abs(on[1] - 2) + std::abs(on[2] - 2) + std::abs(on[3] - 1);
             }
             return broken;
           }},
          {"smooth profile", 40, 20, [&d](x_t x) {
             double sum = 0;
             for (int i = 0; i < 40; ++i) {
               const double miss = x[i] - (d.at(2, i) / 50.0);
               const int step = i > 0 ? x[i] - x[i - 1] : 0;
               sum += (miss * miss) + (3 * step * step);
             }
             return sum;
           }}};
}

/// `given` must outlive the problems.
inline std::vector<problem> all_problems(const data& given) {
  std::vector<problem> all = subset_problems(given);
  for (const problem& each : order_problems(given)) all.push_back(each);
  for (const problem& each : label_problems(given)) all.push_back(each);
  return all;
}

}  // namespace textbook
