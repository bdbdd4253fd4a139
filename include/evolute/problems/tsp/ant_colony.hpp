#pragma once

// This include path of release 1.0 gives tour_graph and the presets of the ant colony.
#include <evolute/problems/tsp/presets.hpp>
