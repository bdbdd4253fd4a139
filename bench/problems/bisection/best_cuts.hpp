#pragma once

#include <array>

struct best_cut {
  const char* file;
  double cut;
};

/// Johnson's and Walshaw's graphs below EVOLUTE_DATA_DIR, with the cuts to reach at exact balance.
inline constexpr std::array<best_cut, 10> best_cuts{{{"G1000.0025", 95},
                                                     {"G1000.02", 3383},
                                                     {"U1000.05", 1},
                                                     {"U1000.40", 737},
                                                     {"add20.graph", 596},
                                                     {"data.graph", 189},
                                                     {"3elt.graph", 90},
                                                     {"uk.graph", 20},
                                                     {"4elt.graph", 139},
                                                     {"fe_sphere.graph", 386}}};
