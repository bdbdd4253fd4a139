#pragma once

// This include path of release 1.0 gives the crossovers for bit strings and other ranges.
#include <evolute/operators/crossover.hpp>
