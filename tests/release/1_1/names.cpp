// Every include path and public name that is new in release 1.1. Nothing here may be changed or
// removed.

#include <evolute/algorithms/local_search.hpp>
#include <evolute/algorithms/memetic_annealing.hpp>
#include <evolute/algorithms/noise_tolerant.hpp>
#include <evolute/algorithms/pareto_genetic.hpp>
#include <evolute/algorithms/pareto_search.hpp>
#include <evolute/algorithms/sqp.hpp>
#include <evolute/algorithms/surrogate_cma_es.hpp>
#include <evolute/algorithms/trust_region.hpp>
#include <evolute/core/around.hpp>
#include <evolute/core/front.hpp>
#include <evolute/core/objectives.hpp>
#include <evolute/core/pareto_archive.hpp>
#include <evolute/core/run_settings.hpp>
#include <evolute/core/stop_flag.hpp>
#include <evolute/discrete.hpp>
#include <evolute/io/account.hpp>
#include <evolute/io/calendar.hpp>
#include <evolute/io/columns.hpp>
#include <evolute/io/document.hpp>
#include <evolute/io/front_output.hpp>
#include <evolute/io/geojson.hpp>
#include <evolute/io/geojson_reader.hpp>
#include <evolute/io/matrix.hpp>
#include <evolute/io/quantities.hpp>
#include <evolute/io/table_settings.hpp>
#include <evolute/io/times.hpp>
#include <evolute/io/unicode.hpp>
#include <evolute/io/units.hpp>
#include <evolute/numerics/distance_layout.hpp>
#include <evolute/numerics/front_measures.hpp>
#include <evolute/numerics/neighbor_lists.hpp>
#include <evolute/numerics/nondominated_sort.hpp>
#include <evolute/operators/crossover.hpp>
#include <evolute/operators/discrete/discrete_problem.hpp>
#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/local/annealing.hpp>
#include <evolute/operators/local/changes.hpp>
#include <evolute/operators/local/label_moves.hpp>
#include <evolute/operators/local/neighborhood.hpp>
#include <evolute/operators/local/order_moves.hpp>
#include <evolute/operators/local/settings.hpp>
#include <evolute/operators/local/subset_moves.hpp>
#include <evolute/operators/local/walk.hpp>
#include <evolute/operators/pareto/crowding.hpp>
#include <evolute/operators/pareto/decomposition.hpp>
#include <evolute/operators/pareto/reference_directions.hpp>
#include <evolute/operators/steady_state_replacement.hpp>
#include <evolute/pareto.hpp>
#include <evolute/problems/bisection/draw.hpp>
#include <evolute/problems/bisection/fiduccia_mattheyses.hpp>
#include <evolute/problems/bisection/multilevel_crossover.hpp>
#include <evolute/problems/bisection/multilevel_start.hpp>
#include <evolute/problems/bisection/repeated_edges.hpp>
#include <evolute/problems/bisection/tabu_search.hpp>
#include <evolute/problems/fitting.hpp>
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
#include <evolute/problems/forecast/draw.hpp>
#include <evolute/problems/forecast/fitting_names.hpp>
#include <evolute/problems/forecast/horizon.hpp>
#include <evolute/problems/functions/pareto_instance.hpp>
#include <evolute/problems/lirp/classic_model.hpp>
#include <evolute/problems/lirp/greedy_plan.hpp>
#include <evolute/problems/lirp/inventory_models.hpp>
#include <evolute/problems/lirp/plan.hpp>
#include <evolute/problems/lirp/plan_distance.hpp>
#include <evolute/problems/lirp/site_mutation.hpp>
#include <evolute/problems/lirp/supply_chain.hpp>
#include <evolute/problems/scheduling/assignment_distance.hpp>
#include <evolute/problems/scheduling/calendar.hpp>
#include <evolute/problems/scheduling/gene_order_crossover.hpp>
#include <evolute/problems/scheduling/gene_swap.hpp>
#include <evolute/problems/scheduling/insertion_crossover.hpp>
#include <evolute/problems/scheduling/insertion_search.hpp>
#include <evolute/problems/scheduling/insertion_start.hpp>
#include <evolute/problems/scheduling/line_mutation.hpp>
#include <evolute/problems/scheduling/penalty_roulette.hpp>
#include <evolute/problems/scheduling/shift_mutation.hpp>
#include <evolute/problems/stations/coverage_front.hpp>
#include <evolute/problems/stations/covering_initializer.hpp>
#include <evolute/problems/stations/draw.hpp>
#include <evolute/problems/stations/network_annealing.hpp>
#include <evolute/problems/stations/regional_crossover.hpp>
#include <evolute/problems/tsp/draw.hpp>
#include <evolute/problems/tsp/itinerary.hpp>
#include <evolute/problems/tsp/lin_kernighan.hpp>
#include <evolute/problems/tsp/or_opt.hpp>
#include <evolute/problems/tsp/route_file.hpp>
#include <evolute/problems/tsp/tour_graph.hpp>
#include <evolute/problems/tsp/two_opt.hpp>

namespace released_1_1_names {
using evolute::adaptive_penalty, evolute::anneal, evolute::annealing_settings, evolute::around,
    evolute::basic_neighbor_lists, evolute::bound_error, evolute::cancellation_token,
    evolute::change_error, evolute::checked_changes, evolute::choose_by_weights,
    evolute::choose_knee, evolute::constraint_value, evolute::cooling_schedule,
    evolute::decomposition_settings, evolute::descent, evolute::descent_settings,
    evolute::discrete_problem, evolute::discrete_space, evolute::distance_layout, evolute::edits,
    evolute::estimate, evolute::evaluation_options, evolute::exchange_move, evolute::exchanges,
    evolute::flip_move, evolute::flips, evolute::front_point, evolute::hypervolume,
    evolute::igd_plus, evolute::insertion_move, evolute::insertions, evolute::iterated_local_search,
    evolute::iterated_search_settings, evolute::label_swap_move, evolute::label_swaps,
    evolute::labeling_problem, evolute::labelings, evolute::large_neighborhood_search,
    evolute::late_acceptance, evolute::late_acceptance_settings, evolute::local_searcher,
    evolute::matrix_layout, evolute::maximized, evolute::measured_neighbor,
    evolute::memetic_annealing, evolute::memetic_annealing_settings, evolute::metropolis,
    evolute::moead, evolute::moead_replacement, evolute::moead_selection, evolute::moead_settings,
    evolute::move_t, evolute::multi_objective_problem, evolute::neighbor_lists,
    evolute::neighborhood, evolute::noise_tolerant, evolute::noise_tolerant_state,
    evolute::nondominated_sort, evolute::nsga2, evolute::nsga2_replacement, evolute::nsga3,
    evolute::nsga3_replacement, evolute::objective_list, evolute::objective_vector,
    evolute::objectives, evolute::pareto_archive, evolute::pareto_front, evolute::pareto_problem,
    evolute::pareto_search, evolute::pareto_search_settings, evolute::penalty_rule,
    evolute::permutations, evolute::problem_with_space, evolute::rebuilds, evolute::relabel_move,
    evolute::relabels, evolute::reversal_move, evolute::reversals, evolute::run_walk,
    evolute::score_change, evolute::seeded_move, evolute::simulated_annealing, evolute::sqp,
    evolute::steady_state_replacement, evolute::stop_flag, evolute::subset_space, evolute::subsets,
    evolute::surrogate_cma_es, evolute::surrogate_cma_state, evolute::swap_move, evolute::swaps,
    evolute::tabu_local_search, evolute::tabu_settings, evolute::trust_region, evolute::unbounded,
    evolute::walk, evolute::walk_method, evolute::walkable_problem;
}  // namespace released_1_1_names

namespace released_1_1_bisection {
using evolute::bisection::draw, evolute::bisection::format_partition_table,
    evolute::bisection::layout, evolute::bisection::load, evolute::bisection::read_settings,
    evolute::bisection::repeated_edges;
}  // namespace released_1_1_bisection

namespace released_1_1_fitting {
using evolute::fitting::automatic, evolute::fitting::block, evolute::fitting::block_size,
    evolute::fitting::consequent_policy, evolute::fitting::constant_consequent,
    evolute::fitting::differentiable_network, evolute::fitting::firing_policy,
    evolute::fitting::fuzzy_network, evolute::fitting::gaussian_membership,
    evolute::fitting::interval, evolute::fitting::linear_consequent,
    evolute::fitting::membership_policy, evolute::fitting::min_firing,
    evolute::fitting::neural_network, evolute::fitting::perceptron, evolute::fitting::predict,
    evolute::fitting::product_firing, evolute::fitting::radial_network,
    evolute::fitting::regression, evolute::fitting::samples, evolute::fitting::separable_network,
    evolute::fitting::separable_regression, evolute::fitting::wavelet_membership;
}  // namespace released_1_1_fitting

namespace released_1_1_forecast {
using evolute::forecast::automatic_settings, evolute::forecast::draw, evolute::forecast::draw_test,
    evolute::forecast::for_horizon, evolute::forecast::horizon_settings, evolute::forecast::load,
    evolute::forecast::look_ahead, evolute::forecast::naive_error, evolute::forecast::prediction,
    evolute::forecast::rolling_result, evolute::forecast::rolling_test,
    evolute::forecast::write_model;
}  // namespace released_1_1_forecast

namespace released_1_1_functions {
using evolute::functions::pareto_instance, evolute::functions::pareto_names,
    evolute::functions::pareto_settings;
}  // namespace released_1_1_functions

namespace released_1_1_io {
using evolute::io::account, evolute::io::axis_mark, evolute::io::axis_marks,
    evolute::io::check_writable, evolute::io::civil_date, evolute::io::column_choice,
    evolute::io::column_finder, evolute::io::column_use, evolute::io::date_of,
    evolute::io::date_order, evolute::io::day_seconds, evolute::io::dimension,
    evolute::io::distance_matrix, evolute::io::document, evolute::io::draw_front,
    evolute::io::find_unit, evolute::io::fixed_format_account, evolute::io::format_front,
    evolute::io::geojson_points, evolute::io::geojson_writer, evolute::io::is_geojson,
    evolute::io::is_time, evolute::io::load_matrix, evolute::io::loaded, evolute::io::look,
    evolute::io::max_line_bytes, evolute::io::pair_list_roles, evolute::io::parse_duration,
    evolute::io::plain_number, evolute::io::point_roles, evolute::io::quantity_reader,
    evolute::io::read_places, evolute::io::read_settings, evolute::io::read_times,
    evolute::io::require_degrees, evolute::io::role, evolute::io::seconds_of,
    evolute::io::share_map, evolute::io::skipped_rows, evolute::io::table_for,
    evolute::io::table_part, evolute::io::time_kind, evolute::io::time_marks,
    evolute::io::time_reading, evolute::io::time_readings, evolute::io::time_style,
    evolute::io::unicode_key, evolute::io::unit, evolute::io::unit_size;
}  // namespace released_1_1_io

namespace released_1_1_lirp {
using evolute::lirp::aco_settings, evolute::lirp::format_cvrplib_solution,
    evolute::lirp::format_geojson, evolute::lirp::haco_settings, evolute::lirp::load,
    evolute::lirp::read_settings, evolute::lirp::supply_chain, evolute::lirp::write_plan;
}  // namespace released_1_1_lirp

namespace released_1_1_scheduling {
using evolute::scheduling::calendar, evolute::scheduling::ga_settings,
    evolute::scheduling::insertion_crossover, evolute::scheduling::insertion_search,
    evolute::scheduling::insertion_start, evolute::scheduling::load,
    evolute::scheduling::read_settings, evolute::scheduling::shift_mutation,
    evolute::scheduling::vallada_ruiz, evolute::scheduling::write_schedule;
}  // namespace released_1_1_scheduling

namespace released_1_1_stations {
using evolute::stations::coverage_curve, evolute::stations::coverage_front,
    evolute::stations::coverage_level, evolute::stations::draw, evolute::stations::format_front,
    evolute::stations::format_geojson, evolute::stations::front_settings, evolute::stations::load,
    evolute::stations::loss_floor, evolute::stations::write_network;
}  // namespace released_1_1_stations

namespace released_1_1_tsp {
using evolute::tsp::city_format, evolute::tsp::city_named, evolute::tsp::draw,
    evolute::tsp::format_geojson, evolute::tsp::format_route, evolute::tsp::itinerary,
    evolute::tsp::load, evolute::tsp::parse_route, evolute::tsp::read_route,
    evolute::tsp::read_settings, evolute::tsp::route_ends, evolute::tsp::route_row,
    evolute::tsp::route_rows;
}  // namespace released_1_1_tsp
