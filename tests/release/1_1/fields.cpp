// The fields of every type of settings in release 1.1, in their order. Nothing here may be changed
// or removed.

#include <evolute/backends/cbc.hpp>
#include <evolute/evolute.hpp>
#include <evolute/experiment.hpp>
#include <evolute/io/checkpoint.hpp>
#include <evolute/io/table_settings.hpp>
#include <evolute/problems/bisection.hpp>
#include <evolute/problems/fitting.hpp>
#include <evolute/problems/forecast.hpp>
#include <evolute/problems/functions.hpp>
#include <evolute/problems/lirp.hpp>
#include <evolute/problems/scheduling.hpp>
#include <evolute/problems/stations.hpp>
#include <evolute/problems/tsp.hpp>

namespace released_1_1_fields {

namespace ev = evolute;

// Designated initializers compile only with the right names in the right order.

static_assert(requires(ev::annealing_settings s) {
  decltype(s){.first_temperature = s.first_temperature,
              .last_temperature = s.last_temperature,
              .penalty = s.penalty,
              .steps = s.steps};
});
static_assert(requires(ev::ant_colony_settings s) {
  decltype(s){.ants = s.ants,
              .pheromone_exponent = s.pheromone_exponent,
              .heuristic_exponent = s.heuristic_exponent,
              .candidates = s.candidates,
              .wave = s.wave,
              .stalled_generations = s.stalled_generations};
});
static_assert(requires(ev::bee_colony_settings s) {
  decltype(s){.sources = s.sources, .patience = s.patience};
});
static_assert(requires(ev::bisection::generator_settings s) {
  decltype(s){.vertices = s.vertices, .degree = s.degree, .geometric = s.geometric, .seed = s.seed};
});
static_assert(requires(ev::bisection::instance_settings s) {
  decltype(s){.imbalance = s.imbalance};
});
static_assert(requires(ev::bisection::read_settings s) {
  decltype(s){.format = s.format, .repeats = s.repeats, .table = s.table};
});
static_assert(requires(ev::block_genetic_settings s) {
  decltype(s){.block = s.block,
              .block_rate = s.block_rate,
              .mutation_rate = s.mutation_rate,
              .deviation = s.deviation,
              .population = s.population,
              .generations = s.generations};
});
static_assert(requires(ev::checkpoint_settings s) {
  decltype(s){
      .interval = s.interval, .tag = s.tag, .on_failure = s.on_failure, .recheck = s.recheck};
});
static_assert(requires(ev::cma_settings s) {
  decltype(s){.population = s.population,
              .step = s.step,
              .growth = s.growth,
              .restarts = s.restarts,
              .full_covariance_limit = s.full_covariance_limit};
});
static_assert(requires(ev::decomposition_settings s) {
  decltype(s){.neighbors = s.neighbors, .locality = s.locality, .replacements = s.replacements};
});
static_assert(requires(ev::descent_settings s) { decltype(s){.steps = s.steps}; });
static_assert(requires(ev::differential_settings s) {
  decltype(s){.population = s.population, .horizon = s.horizon};
});
static_assert(requires(ev::evaluation_options s) {
  decltype(s){.constraints_first = s.constraints_first, .tolerates_failures = s.tolerates_failures};
});
static_assert(requires(ev::experiment_settings s) {
  decltype(s){.runs = s.runs, .first_seed = s.first_seed, .threads = s.threads};
});
static_assert(requires(ev::forecast::automatic_settings s) {
  decltype(s){.population = s.population};
});
static_assert(requires(ev::forecast::fuzzy_settings s) {
  decltype(s){.gaussian_membership = s.gaussian_membership,
              .product_firing = s.product_firing,
              .linear_consequent = s.linear_consequent};
});
static_assert(requires(ev::forecast::generator_settings s) {
  decltype(s){.points = s.points, .period = s.period, .noise = s.noise, .seed = s.seed};
});
static_assert(requires(ev::forecast::horizon_settings s) {
  decltype(s){.steps = s.steps, .train = s.train, .direct = s.direct};
});
static_assert(requires(ev::forecast::instance_settings s) {
  decltype(s){.model = s.model,
              .window = s.window,
              .rules = s.rules,
              .fuzzy = s.fuzzy,
              .units = s.units,
              .spread = s.spread,
              .order = s.order};
});
static_assert(requires(ev::forecast::read_settings s) {
  decltype(s){.column = s.column, .series = s.series, .table = s.table};
});
static_assert(requires(ev::functions::instance_settings s) {
  decltype(s){
      .dimensions = s.dimensions, .shifted = s.shifted, .rotated = s.rotated, .seed = s.seed};
});
static_assert(requires(ev::functions::pareto_settings s) {
  decltype(s){.dimensions = s.dimensions, .objectives = s.objectives};
});
static_assert(requires(ev::genetic_settings s) {
  decltype(s){.population = s.population,
              .offspring = s.offspring,
              .children_per_couple = s.children_per_couple,
              .crossover_rate = s.crossover_rate,
              .generations = s.generations,
              .stalled_generations = s.stalled_generations,
              .restart_after = s.restart_after,
              .largest_population = s.largest_population};
});
static_assert(requires(ev::gradient_settings s) {
  decltype(s){.learning_rate = s.learning_rate, .momentum = s.momentum, .steps = s.steps};
});
static_assert(requires(ev::hungarian_mating_settings s) {
  decltype(s){.first = s.first,
              .adaptive = s.adaptive,
              .switch_after = s.switch_after,
              .then = s.then,
              .far_below = s.far_below,
              .near_from = s.near_from};
});
static_assert(requires(ev::io::read_settings s) {
  decltype(s){.map = s.map, .unit = s.unit, .header = s.header, .dates = s.dates};
});
static_assert(requires(ev::io::table_settings s) {
  decltype(s){.known_columns = s.known_columns,
              .guess_header = s.guess_header,
              .separator = s.separator,
              .decimal_mark = s.decimal_mark,
              .comment_marks = s.comment_marks,
              .header = s.header,
              .count_line = s.count_line,
              .ragged = s.ragged};
});
static_assert(requires(ev::ip_seeded_settings s) {
  decltype(s){.reseed_after = s.reseed_after,
              .gap = s.gap,
              .stalled_generations = s.stalled_generations,
              .generations = s.generations};
});
static_assert(requires(ev::island_settings s) { decltype(s){.count = s.count}; });
static_assert(requires(ev::iterated_search_settings s) {
  decltype(s){.kick = s.kick, .steps = s.steps};
});
static_assert(requires(ev::late_acceptance_settings s) {
  decltype(s){.history = s.history, .steps = s.steps};
});
static_assert(requires(ev::lirp::generator_settings s) {
  decltype(s){.customers = s.customers,
              .sites = s.sites,
              .vehicle_capacity = s.vehicle_capacity,
              .capacity_ratio = s.capacity_ratio,
              .seed = s.seed};
});
static_assert(requires(ev::lirp::inventory_settings s) {
  decltype(s){.days = s.days,
              .holding_cost = s.holding_cost,
              .return_cost = s.return_cost,
              .distance_cost = s.distance_cost};
});
static_assert(requires(ev::lirp::read_settings s) {
  decltype(s){.distances = s.distances, .exact_distances = s.exact_distances, .table = s.table};
});
static_assert(requires(ev::memetic_annealing_settings s) { decltype(s){.chains = s.chains}; });
static_assert(requires(ev::moead_settings s) {
  decltype(s){
      .population = s.population, .decomposition = s.decomposition, .generations = s.generations};
});
static_assert(requires(ev::pareto_search_settings s) {
  decltype(s){.population = s.population, .offspring = s.offspring};
});
static_assert(requires(ev::particle_swarm_settings s) {
  decltype(s){.particles = s.particles,
              .inertia = s.inertia,
              .cognitive = s.cognitive,
              .social = s.social,
              .speed_limit = s.speed_limit};
});
static_assert(requires(ev::pheromone_settings s) {
  decltype(s){.candidates = s.candidates,
              .pheromone_exponent = s.pheromone_exponent,
              .heuristic_exponent = s.heuristic_exponent,
              .initial = s.initial};
});
static_assert(requires(ev::portfolio s) {
  decltype(s){.least_batch = s.least_batch, .expected_evaluations = s.expected_evaluations};
});
static_assert(requires(ev::quantum_swarm_settings s) { decltype(s){.particles = s.particles}; });
static_assert(requires(ev::run_settings<int> s) {
  decltype(s){.seed = s.seed,
              .threads = s.threads,
              .warm_starts = s.warm_starts,
              .executor = s.executor,
              .front_size = s.front_size};
});
static_assert(requires(ev::scheduling::ga_settings s) {
  decltype(s){.population = s.population,
              .offspring = s.offspring,
              .children_per_couple = s.children_per_couple,
              .crossover_rate = s.crossover_rate,
              .generations = s.generations,
              .stalled_generations = s.stalled_generations,
              .restart_after = s.restart_after,
              .largest_population = s.largest_population};
});
static_assert(requires(ev::scheduling::generator_settings s) {
  decltype(s){.jobs = s.jobs,
              .lines = s.lines,
              .spacing = s.spacing,
              .share_b = s.share_b,
              .pace = s.pace,
              .least_window = s.least_window,
              .most_window = s.most_window,
              .seed = s.seed};
});
static_assert(requires(ev::scheduling::read_settings s) {
  decltype(s){.spacing = s.spacing, .release = s.release, .table = s.table};
});
static_assert(requires(ev::stations::front_settings s) {
  decltype(s){.step = s.step,
              .generations = s.generations,
              .seconds = s.seconds,
              .seed = s.seed,
              .threads = s.threads,
              .interruption = s.interruption};
});
static_assert(requires(ev::stations::generator_settings s) {
  decltype(s){.users = s.users,
              .towns = s.towns,
              .sites = s.sites,
              .side = s.side,
              .least_town = s.least_town,
              .most_town = s.most_town,
              .seed = s.seed};
});
static_assert(requires(ev::stations::instance_settings s) {
  decltype(s){.objective = s.objective,
              .coverage = s.coverage,
              .site_cost = s.site_cost,
              .max_stations = s.max_stations,
              .capacity = s.capacity,
              .radio = s.radio};
});
static_assert(requires(ev::tabu_settings s) {
  decltype(s){.tenure = s.tenure, .candidates = s.candidates, .steps = s.steps};
});
static_assert(requires(ev::tsp::generator_settings s) {
  decltype(s){
      .cities = s.cities, .clusters = s.clusters, .side = s.side, .kind = s.kind, .seed = s.seed};
});
static_assert(requires(ev::tsp::read_settings s) {
  decltype(s){.format = s.format, .table = s.table};
});

}  // namespace released_1_1_fields
