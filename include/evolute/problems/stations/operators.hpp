#pragma once

// An include path of release 1.0 for policies that each have a header of their own.
#include <evolute/problems/stations/covering_initializer.hpp>
#include <evolute/problems/stations/network_annealing.hpp>
#include <evolute/problems/stations/regional_crossover.hpp>
