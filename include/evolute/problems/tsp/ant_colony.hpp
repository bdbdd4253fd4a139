#pragma once

// An include path of release 1.0 for tour_graph and the presets of the ant colony.
#include <evolute/problems/tsp/presets.hpp>
