#pragma once

// An include path of release 1.0 for the crossovers for bit strings and other ranges.
#include <evolute/operators/crossover.hpp>
