#pragma once

// An include path of release 1.0 for problems/fitting/.
#include <evolute/problems/forecast/fitting_names.hpp>
