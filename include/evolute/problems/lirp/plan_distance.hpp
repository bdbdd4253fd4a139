#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <evolute/problems/lirp/instance.hpp>

namespace evolute::lirp {

/// Measures the share of the legs into customers that two plans do not have in common, in either
/// direction, or that belong to different sites. Plans that open different sites are 1 apart, so a
/// population that is kept apart holds many sets of sites while their routes are still rough.
class plan_distance {
 public:
  double operator()(const plan& one, const plan& other) {
    if (!uses_sites_of(one, other) || !uses_sites_of(other, one)) return 1;
    std::size_t size = 0;
    for (const route& tour : one) size += tour.customers.size();
    links_.resize(size);
    for (const route& tour : one) {
      for (std::size_t k = 0; k < tour.customers.size(); ++k) {
        links_[detail::at(tour.customers[k])] = {
            tour.site, k == 0 ? -1 : tour.customers[k - 1],
            k + 1 == tour.customers.size() ? -1 : tour.customers[k + 1]};
      }
    }
    double differing = 0;
    for (const route& tour : other) {
      int previous = -1;
      for (const int stop : tour.customers) {
        const link& there = links_[detail::at(stop)];
        differing +=
            there.site != tour.site || (there.before != previous && there.after != previous) ? 1
                                                                                             : 0;
        previous = stop;
      }
    }
    return differing / static_cast<double>(size);
  }

 private:
  static bool uses_sites_of(const plan& one, const plan& other) {
    return std::ranges::all_of(one, [&](const route& tour) {
      return std::ranges::find(other, tour.site, &route::site) != other.end();
    });
  }

  struct link {
    int site;
    int before;
    int after;
  };
  std::vector<link> links_;
};

}  // namespace evolute::lirp
