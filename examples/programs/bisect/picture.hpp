#pragma once

#include <evolute/io/svg.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/problems/bisection/graph.hpp>

/// The graph with its sides in two colours and the cut edges in black.
void draw_bisection(const evolute::bisection::graph& network, const evolute::bit_string& sides,
                    evolute::io::svg_canvas& canvas, evolute::io::frame area);
