#pragma once

// Small neural networks, and the problem of fitting one to samples.
#include <evolute/core/solve.hpp>
#include <evolute/problems/fitting/consequent.hpp>
#include <evolute/problems/fitting/firing.hpp>
#include <evolute/problems/fitting/fuzzy_network.hpp>
#include <evolute/problems/fitting/membership.hpp>
#include <evolute/problems/fitting/neural_network.hpp>
#include <evolute/problems/fitting/perceptron.hpp>
#include <evolute/problems/fitting/presets.hpp>
#include <evolute/problems/fitting/radial_network.hpp>
#include <evolute/problems/fitting/regression.hpp>
#include <evolute/problems/fitting/samples.hpp>
#include <evolute/problems/fitting/separable_regression.hpp>
