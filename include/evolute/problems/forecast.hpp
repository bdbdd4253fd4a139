#pragma once

#include <evolute/problems/forecast/fuzzy_network.hpp>
#include <evolute/problems/forecast/fuzzy_policies.hpp>
#include <evolute/problems/forecast/generate.hpp>
#include <evolute/problems/forecast/instance.hpp>
#include <evolute/problems/forecast/metrics.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/model_file.hpp>
#include <evolute/problems/forecast/perceptron.hpp>
#include <evolute/problems/forecast/presets.hpp>
#include <evolute/problems/forecast/radial_network.hpp>
#include <evolute/problems/forecast/read.hpp>
#include <evolute/problems/forecast/regression.hpp>
#include <evolute/problems/forecast/samples.hpp>
#include <evolute/problems/forecast/series.hpp>
#include <evolute/problems/forecast/settings.hpp>
