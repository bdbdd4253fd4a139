#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <numeric>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/workspace.hpp>

namespace evolute::lirp {

namespace detail {

/// Every move cuts one or two routes into a few pieces and joins them anew. Sums from the start of
/// each route give a piece's totals, so a move is priced in constant time under any model.
template <class Problem>
class descender {
 public:
  descender(const Problem& given, int neighbors)
      : work_(given),
        neighbors_(nearest_nodes(given, given.customer_count(), neighbors)),
        marks_(at(given.customer_count())) {}

  void operator()(plan& routes, rng& random, const context& run) {
    work_.load(routes);
    for (int index = 0; index < work_.size(); ++index) mark_route(index);
    order_.resize(marks_.size());
    std::iota(order_.begin(), order_.end(), 0);
    evolute::shuffle(order_, random);
    for (bool improved = true; improved && !run.interrupted();) {
      improved = false;
      for (const int stop : order_) {
        if (stop % 512 == 511 && run.interrupted()) break;
        for (const int other : neighbors_.of(stop)) improved = try_pair(stop, other) || improved;
      }
      for (int index = 0; index < work_.size(); ++index) improved = try_sites(index) || improved;
    }
    work_.store(routes);
  }

 private:
  /// The customers of a route at the positions [first, last).
  struct piece {
    int index;
    int first;
    int last;
    bool reversed = false;
  };

  /// Describes what becomes of a route.
  struct draft {
    int index;
    int site;
    std::initializer_list<piece> pieces;
  };

  /// Sums from the first customer of the route to this one; travel without the legs of the site.
  struct mark {
    int position = 0;
    route_totals sums;
    double travel_back = 0;
  };

  [[nodiscard]] const Problem& given() const { return work_.given(); }
  [[nodiscard]] int length(int index) const { return static_cast<int>(work_.stops(index).size()); }

  void mark_route(int index) {
    mark running{.position = -1, .sums = {}};
    int previous = -1;
    for (const int stop : work_.stops(index)) {
      ++running.position;
      running.sums += given().customer_at(stop);
      if (previous >= 0) {
        running.sums.travel += given().travel(previous, stop);
        running.travel_back += given().travel(stop, previous);
      }
      marks_[at(stop)] = running;
      previous = stop;
    }
  }

  /// Moves that put `stop` next to `other`, or in its place.
  bool try_pair(int stop, int other) {
    const int a = work_.route_of(stop);
    const int b = work_.route_of(other);
    const int i = marks_[at(stop)].position;
    const int j = marks_[at(other)].position;
    const int site_a = work_[a].tour.site;
    const int site_b = work_[b].tour.site;
    const int end_a = length(a);
    const int end_b = length(b);
    if (a == b) {
      const auto [low, high] = std::minmax(i, j);
      const auto within = [&](piece one, piece two, int first, int last) {
        return attempt({{a, site_a, {{a, 0, first}, one, two, {a, last, end_a}}}});
      };
      return within({a, low + 1, high + 1, true}, {}, low + 1, high + 1) ||  // 2-opt
             within({a, low, high, true}, {}, low, high) ||
             within({a, low + 1, high + 1}, {a, low, low + 1}, low, high + 1) ||  // relocate
             within({a, high, high + 1}, {a, low, high}, low, high + 1);
    }
    const auto relocate = [&](int place) {
      return attempt({{a, site_a, {{a, 0, i}, {a, i + 1, end_a}}},
                      {b, site_b, {{b, 0, place}, {a, i, i + 1}, {b, place, end_b}}}});
    };
    const auto exchange_tails = [&](int cut_a, int cut_b) {
      return attempt({{a, site_a, {{a, 0, cut_a}, {b, cut_b, end_b}}},
                      {b, site_b, {{b, 0, cut_b}, {a, cut_a, end_a}}}});
    };
    return relocate(j) || relocate(j + 1) || exchange_tails(i + 1, j) ||
           (i == 0 && j == 0 && exchange_tails(0, 0)) ||
           attempt({{a, site_a, {{a, 0, i}, {b, j, j + 1}, {a, i + 1, end_a}}},  // swap
                    {b, site_b, {{b, 0, j}, {a, i, i + 1}, {b, j + 1, end_b}}}}) ||
           attempt({{a, site_a, {{a, 0, i + 1}, {b, 0, j + 1, true}}},  // head with head
                    {b, site_b, {{a, i + 1, end_a, true}, {b, j + 1, end_b}}}});
  }

  /// Joins the route's cycle to any open site, at any place and in either direction.
  bool try_sites(int index) {
    const int end = length(index);
    for (int base = 0; base < given().site_count(); ++base) {
      for (int cut = 0; cut < end && work_.routes_at(base) > 0; ++cut) {
        if (attempt({{index, base, {{index, cut, end}, {index, 0, cut}}}}) ||
            attempt({{index, base, {{index, 0, cut, true}, {index, cut, end, true}}}})) {
          return true;
        }
      }
    }
    return false;
  }

  /// Returns the cost of a draft: 0 if it is empty, and infinity if it overloads the vehicle.
  double price(const draft& next, route_totals& sums) const {
    const int home = given().node_of_site(next.site);
    int previous = home;
    for (const auto& [index, first, last, reversed] : next.pieces) {
      if (first >= last) continue;
      const int head = work_.stops(index)[at(first)];
      const int tail = work_.stops(index)[at(last - 1)];
      const mark& from = marks_[at(head)];
      const mark& to = marks_[at(tail)];
      sums += given().customer_at(head);
      sums.demand += to.sums.demand - from.sums.demand;
      sums.good_returns += to.sums.good_returns - from.sums.good_returns;
      sums.defect_returns += to.sums.defect_returns - from.sums.defect_returns;
      sums.travel += reversed ? given().travel(previous, tail) + to.travel_back - from.travel_back
                              : given().travel(previous, head) + to.sums.travel - from.sums.travel;
      previous = reversed ? head : tail;
    }
    sums.travel += given().travel(previous, home);
    if (!work_.fits_vehicle(sums.demand)) return infinity;
    return previous == home ? 0 : given().route_cost(next.site, sums);
  }

  /// Makes the move if it lowers the cost and overloads no site further.
  bool attempt(std::initializer_list<draft> drafts) {
    double gain = 0;
    double scale = 0;
    const int first_site = work_[drafts.begin()->index].tour.site;
    int second_site = first_site;
    double shifted = 0;  // demand that goes from the first site to the second
    for (const draft& next : drafts) {
      route_totals sums;
      const auto& old = work_[next.index];
      const double cost = price(next, sums);
      if (cost == infinity) return false;
      gain += old.cost - cost;
      scale += std::abs(old.cost);
      if (next.site != first_site) {
        second_site = next.site;
        shifted = sums.demand - (old.tour.site == next.site ? old.totals.demand : 0);
      }
    }
    if (!(gain > 1e-10 * scale + 1e-12) ||
        work_.excess(first_site, -shifted) + work_.excess(second_site, shifted) >
            work_.excess(first_site) + work_.excess(second_site)) {
      return false;
    }
    apply(drafts);
    return true;
  }

  void apply(std::initializer_list<draft> drafts) {
    route* built = built_.data();
    for (const draft& next : drafts) {
      built->site = next.site;
      built->customers.clear();
      for (const auto& [index, first, last, reversed] : next.pieces) {
        for (int k = first; k < last; ++k) {
          built->customers.push_back(work_.stops(index)[at(reversed ? first + last - 1 - k : k)]);
        }
      }
      ++built;
    }
    built = built_.data();
    for (const draft& next : drafts) {
      work_.edit(next.index, [&](route& tour) { std::swap(tour, *built++); });
      mark_route(next.index);
    }
    work_.commit();
  }

  workspace<Problem> work_;
  neighbor_lists neighbors_;
  std::vector<mark> marks_;
  std::vector<int> order_;
  std::array<route, 2> built_;
};

}  // namespace detail

/// Descends to a local optimum of relocate, swap, 2-opt and tail exchange between near customers,
/// and of moving a whole route to another open site.
struct route_descent {
  static constexpr policy_role role = policy_role::local_search;
  int neighbors = 12;

  void check() const { evolute::detail::require_at_least("route_descent.neighbors", neighbors, 1); }

  template <std::derived_from<instance> Problem>
  [[nodiscard]] detail::descender<Problem> bind(const Problem& given) const {
    return {given, neighbors};
  }
};

}  // namespace evolute::lirp
