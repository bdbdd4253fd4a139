#pragma once

// This include path of release 1.0 forwards to problems/fitting/.
#include <evolute/problems/forecast/fitting_names.hpp>
