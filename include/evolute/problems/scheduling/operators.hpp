#pragma once

// An include path of release 1.0 for policies that each have a header of their own.
#include <evolute/problems/scheduling/assignment_distance.hpp>
#include <evolute/problems/scheduling/gene_order_crossover.hpp>
#include <evolute/problems/scheduling/gene_swap.hpp>
#include <evolute/problems/scheduling/line_mutation.hpp>
#include <evolute/problems/scheduling/penalty_roulette.hpp>
