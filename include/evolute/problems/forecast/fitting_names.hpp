#pragma once

#include <evolute/problems/fitting/consequent.hpp>
#include <evolute/problems/fitting/firing.hpp>
#include <evolute/problems/fitting/fuzzy_network.hpp>
#include <evolute/problems/fitting/membership.hpp>
#include <evolute/problems/fitting/neural_network.hpp>
#include <evolute/problems/fitting/perceptron.hpp>
#include <evolute/problems/fitting/radial_network.hpp>
#include <evolute/problems/fitting/regression.hpp>
#include <evolute/problems/fitting/samples.hpp>
#include <evolute/problems/fitting/separable_regression.hpp>

// Release 1.0 had the networks and their regression problems in this namespace, so it still knows
// them by their old names.
namespace evolute::forecast {

using fitting::block;
using fitting::block_size;
using fitting::consequent_policy;
using fitting::constant_consequent;
using fitting::differentiable_network;
using fitting::firing_policy;
using fitting::fuzzy_network;
using fitting::gaussian_membership;
using fitting::interval;
using fitting::linear_consequent;
using fitting::membership_policy;
using fitting::min_firing;
using fitting::perceptron;
using fitting::predict;
using fitting::product_firing;
using fitting::radial_network;
using fitting::regression;
using fitting::samples;
using fitting::separable_network;
using fitting::separable_regression;
using fitting::wavelet_membership;

/// The name that release 1.0 gave to fitting::neural_network.
template <class Network>
concept network = fitting::neural_network<Network>;

}  // namespace evolute::forecast
