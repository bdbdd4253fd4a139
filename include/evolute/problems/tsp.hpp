#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/tsp/draw.hpp>
#include <evolute/problems/tsp/edge_assembly.hpp>
#include <evolute/problems/tsp/edge_distance.hpp>
#include <evolute/problems/tsp/fixed_edge_repair.hpp>
#include <evolute/problems/tsp/generate.hpp>
#include <evolute/problems/tsp/instance.hpp>
#include <evolute/problems/tsp/itinerary.hpp>
#include <evolute/problems/tsp/local_search.hpp>
#include <evolute/problems/tsp/nearest_neighbor_start.hpp>
#include <evolute/problems/tsp/presets.hpp>
#include <evolute/problems/tsp/read.hpp>
#include <evolute/problems/tsp/route_file.hpp>
#include <evolute/problems/tsp/tour_file.hpp>
#include <evolute/problems/tsp/weights.hpp>
