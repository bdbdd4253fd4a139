#pragma once

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/forecast/model.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

// A saved model is text: these words and numbers, separated by any white space. A LIST is a count
// and that many numbers.
//
//   evolute-forecast-model 1|2
//   model KIND
//     either  arima DIFFERENCES CENTRE  autoregression LIST  moving-average LIST
//     or      window CENTRE UNIT LAGS  sign free|kept
//             inputs COUNT, and for each: plain|compressed LAGS LAGS LOW HIGH CENTRE UNIT
//             linear LIST
//             network none | perceptron INPUTS UNITS | radial INPUTS UNITS SPREAD
//                   | fuzzy INPUTS RULES wavelet|gaussian min|product constant|linear
//             parameters LIST
//   start LIST
//     in 2    horizon STEPS  seasons SHORT LONG  knee KNEE  unrest MEAN  sign free|kept
//             anchors COUNT, and for each: ahead STEP WEIGHT  factors LIST  quantiles LIST
//   checksum NUMBER
//
// LAGS is the nearest and the farthest lag of a mean; `0 0` stands for the window's centre. An
// input is the first mean minus the second, clamped to LOW and HIGH and then standardised to z;
// compressed, it is asinh(2z) / 1.5. The forecast is the window's mean plus UNIT times the sum of
// the linear terms and the network. `start` is the search's best point, for a warm start. The
// checksum covers all tokens before that word.
//
// In format 2, values are modelled as asinh(value / KNEE), or plainly if KNEE is 0. WEIGHT is the
// share of the one-step model. The factors are those of the inputs in detail/seasonal_view.hpp, and
// the quantiles are at the levels in detail/outlook.hpp.
namespace evolute::forecast {

/// The newest format. All earlier ones are read. A model without a horizon is written in format 1.
inline constexpr int model_format = 2;

namespace detail {

inline constexpr std::string_view model_signature = "evolute-forecast-model";
inline constexpr std::array<std::string_view, 2> predictor_words{"arima", "window"};
inline constexpr std::array<std::string_view, 4> network_words{"none", "fuzzy", "perceptron",
                                                               "radial"};
inline constexpr std::array<std::string_view, 2> membership_words{"wavelet", "gaussian"};
inline constexpr std::array<std::string_view, 2> firing_words{"min", "product"};
inline constexpr std::array<std::string_view, 2> consequent_words{"constant", "linear"};
inline constexpr std::array<std::string_view, 2> input_words{"plain", "compressed"};
inline constexpr std::array<std::string_view, 2> sign_words{"free", "kept"};

/// Returns the 64-bit FNV-1a hash of the tokens, each followed by one space, so that layout and
/// encoding do not count.
inline std::string token_checksum(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (io::scanner in(text, {}); in.seek_token();) {
    for (const char c : std::string(in.token()) + ' ')
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  }
  return to_text(hash);
}

class model_writer {
 public:
  explicit model_writer(const model_parts& parts) {
    line(model_signature, parts.ahead.anchors.empty() ? 1 : model_format);
    line("model", to_string(parts.kind));
    std::visit([&](const auto& predictor) { write(predictor); }, parts.predictor);
    list("start", span_of(parts.point));
    if (!parts.ahead.anchors.empty()) write(parts.ahead);
    line("checksum", token_checksum(text));
  }

  std::string text;

 private:
  void line(std::string_view word, const auto&... values) {
    text += word;
    ((text += ' ' + to_text(values)), ...);
    text += '\n';
  }

  void list(std::string_view word, std::span<const double> values) {
    line(word, values.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      text += (k % 4 == 0 ? "  " : " ") + to_text(values[k]) +
              (k % 4 == 3 || k + 1 == values.size() ? "\n" : "");
    }
  }

  void write(const arima_filter& filter) {
    line("arima", filter.differences, filter.centre);
    list("autoregression", filter.autoregression);
    list("moving-average", filter.moving_average);
  }

  void write(const network_predictor& predictor) {
    const window& view = predictor.window;
    line("window", view.centre, view.unit, view.base.nearest, view.base.farthest);
    line("sign", sign_words[predictor.keeps_sign ? 1 : 0]);
    line("inputs", view.inputs.size());
    for (const auto& [of, limits, centre, unit] : view.inputs) {
      line(" ", input_words[of.compressed ? 1 : 0], of.plus.nearest, of.plus.farthest,
           of.minus.nearest, of.minus.farthest, limits.low, limits.high, centre, unit);
    }
    list("linear", predictor.linear);
    std::visit([&](const auto& shape) { write(shape); }, predictor.network);
    list("parameters", span_of(predictor.parameters));
  }

  void write(const outlook& ahead) {
    line("horizon", ahead.horizon);
    line("seasons", ahead.seasons.brief, ahead.seasons.extended);
    line("knee", ahead.scale.knee);
    line("unrest", ahead.usual_unrest);
    line("sign", sign_words[ahead.keeps_sign ? 1 : 0]);
    line("anchors", ahead.anchors.size());
    for (const horizon_anchor& anchor : ahead.anchors) {
      line("ahead", anchor.ahead, anchor.recursive);
      list("factors", anchor.factors);
      list("quantiles", anchor.quantiles);
    }
  }

  void write(std::monostate /*shape*/) { line("network none"); }
  void write(const any_fuzzy_network& shape) {
    line("network fuzzy", shape.inputs, shape.rules,
         membership_words[shape.membership.second ? 1 : 0],
         firing_words[shape.firing.second ? 1 : 0],
         consequent_words[shape.consequent.second ? 1 : 0]);
  }
  void write(const fitting::perceptron& shape) {
    line("network perceptron", shape.inputs, shape.units);
  }
  void write(const fitting::radial_network& shape) {
    line("network radial", shape.inputs, shape.units, shape.spread);
  }
};

class model_reader {
 public:
  model_reader(std::string_view text, const std::string& name) : text_(text), in_(text, name) {}

  model_parts read() {
    if (!in_.seek_token() || in_.token() != model_signature) {
      in_.fail("this is no saved forecast model: it does not begin with " +
               std::string(model_signature));
    }
    const std::size_t format = count("the format", 1, 1'000'000'000);
    if (format > model_format) {
      in_.fail("the model has format " + to_text(format) +
               ", and this version of Evolute reads up to " + to_text(model_format) +
               "; use a newer one");
    }
    model_parts parts;
    expect("model");
    parts.kind = static_cast<model_kind>(choice("the model", model_names));
    if (choice("the predictor", predictor_words) == 0) {
      parts.predictor = read_filter();
    } else {
      parts.predictor = read_predictor();
    }
    parts.point = vector_of(list("start"));
    if (format >= 2) parts.ahead = read_outlook();
    expect("checksum");
    const std::string_view body = text_.substr(0, text_.rfind("checksum"));
    if (in_.expect("the checksum").token() != token_checksum(body)) {
      in_.fail("the checksum does not match; the file is damaged or was edited");
    }
    if (in_.seek_token()) in_.require_line_end();
    return parts;
  }

 private:
  static constexpr io::range any_number{-1e200, 1e200};
  static constexpr io::range positive{1e-200, 1e200};

  static Eigen::VectorXd vector_of(const std::vector<double>& values) {
    return Eigen::Map<const Eigen::VectorXd>(values.data(), std::ssize(values));
  }

  std::size_t choice(std::string_view what, std::span<const std::string_view> words) {
    const std::string_view word = in_.expect(what).token();
    const auto found = std::ranges::find(words, word);
    if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
    std::string all;
    for (const std::string_view one : words) all.append(all.empty() ? "" : " or ").append(one);
    in_.fail(io::detail::must_be(what, all, word));
  }

  void expect(std::string_view word) { choice("the next word", {&word, 1}); }

  std::size_t count(std::string_view what, std::size_t least, std::size_t most) {
    return static_cast<std::size_t>(in_.expect(what).integer(what, static_cast<std::int64_t>(least),
                                                             static_cast<std::int64_t>(most)));
  }

  std::vector<double> list(std::string_view word) {
    expect(word);
    const std::size_t size = count("the number of values", 0, io::max_items);
    in_.require_room(size, word);
    std::vector<double> values(size);
    for (double& value : values) value = in_.next_number(word, any_number);
    return values;
  }

  lag_range lags() {
    const std::size_t nearest = count("a lag", 0, io::max_items);
    return {nearest, count("a lag", nearest, io::max_items)};
  }

  arima_filter read_filter() {
    return {count("the number of differences", 0, 3), in_.next_number("the centre", any_number),
            list("autoregression"), list("moving-average")};
  }

  window_input read_input() {
    const bool compressed = choice("an input", input_words) == 1;
    const contrast of{lags(), lags(), compressed};
    const double low = in_.next_number("a limit", any_number);
    return {of,
            {low, in_.next_number("a limit", {low, any_number.most})},
            in_.next_number("a centre", any_number),
            in_.next_number("a unit", positive)};
  }

  /// Returns the network and the number of its parameters.
  std::pair<any_network, std::size_t> read_network(std::size_t most_inputs) {
    expect("network");
    const std::string_view kind = network_words[choice("the network", network_words)];
    if (kind == "none") return {};
    const std::size_t inputs = count("the network's inputs", 1, most_inputs);
    const std::size_t units = count("the network's size", 1, 1000);
    const auto sized = [](const auto& shape) {
      return std::pair(any_network(shape), shape.parameter_count());
    };
    if (kind == "perceptron") return sized(fitting::perceptron{inputs, units});
    if (kind == "radial")
      return sized(
          fitting::radial_network{inputs, units, in_.next_number("the spread", {1e-6, 1e6})});
    return sized(make_fuzzy_network(
        inputs, units,
        {choice("the membership", membership_words) == 1, choice("the firing", firing_words) == 1,
         choice("the consequent", consequent_words) == 1}));
  }

  network_predictor read_predictor() {
    network_predictor predictor{.window = {in_.next_number("the centre", any_number),
                                           in_.next_number("the unit", positive), lags()}};
    expect("sign");
    predictor.keeps_sign = choice("the sign", sign_words) == 1;
    expect("inputs");
    const std::size_t inputs = count("the number of inputs", 1, 10'000);
    for (std::size_t k = 0; k < inputs; ++k) predictor.window.inputs.push_back(read_input());
    predictor.linear = list("linear");
    if (!predictor.linear.empty()) require_size("linear", predictor.linear.size(), inputs + 1);
    const auto [shape, parameters] = read_network(inputs);
    predictor.network = shape;
    predictor.parameters = vector_of(list("parameters"));
    require_size("parameters", static_cast<std::size_t>(predictor.parameters.size()), parameters);
    return predictor;
  }

  outlook read_outlook() {
    constexpr std::size_t most_steps = 1'000'000;
    const auto named = [&](std::string_view word, std::size_t least, std::size_t most) {
      expect(word);
      return count(word, least, most);
    };
    outlook ahead{.horizon = named("horizon", 1, most_steps)};
    const std::size_t brief = named("seasons", 0, timeline::most_slots);
    ahead.seasons = {brief, count("the long season", 0, brief == 0 ? 0 : timeline::most_slots)};
    if (brief > 0 && ahead.seasons.extended % brief != 0)
      in_.fail("the long season must be a multiple of the short one");
    expect("knee");
    ahead.scale.knee = in_.next_number("the knee", {0, any_number.most});
    expect("unrest");
    ahead.usual_unrest = in_.next_number("the unrest", {0, any_number.most});
    expect("sign");
    ahead.keeps_sign = choice("the sign", sign_words) == 1;
    for (std::size_t left = named("anchors", 1, 1000), step = 0; left > 0; --left) {
      step = named("ahead", step + 1, most_steps);
      ahead.anchors.push_back(
          {step, in_.next_number("a weight", {0, 1}), list("factors"), list("quantiles")});
      const horizon_anchor& anchor = ahead.anchors.back();
      require_size("factors", anchor.factors.size(),
                   ahead.is_direct() ? seasonal_view::input_count : 0);
      require_size("quantiles", anchor.quantiles.size(), error_levels.size());
      if (!ahead.is_direct() && anchor.recursive != 1)
        in_.fail("an anchor without factors must have the weight 1");
    }
    return ahead;
  }

  void require_size(const std::string& word, std::size_t size, std::size_t needed) const {
    if (size != needed)
      in_.fail(word + " must have " + to_text(needed) + " values, but has " + to_text(size));
  }

  std::string_view text_;
  io::scanner in_;
};

}  // namespace detail

/// Returns text that reads back as the same model, to the last bit.
inline std::string format_model(const model& fitted) {
  return detail::model_writer(detail::model_access::parts(fitted)).text;
}

/// Writes the text of format_model to a file, which is replaced whole or not at all.
inline void write_model(const std::filesystem::path& path, const model& fitted) {
  io::write_atomically(path, format_model(fitted));
}

/// Parses a saved model. Throws io::input_error for a file that is damaged, or of a newer format.
/// `name` is for messages.
inline model parse_model(std::string_view bytes, const std::string& name = "input") {
  const std::string text = io::decode(bytes, name);
  return detail::model_access::make(detail::model_reader(text, name).read());
}

/// Reads a file as parse_model does.
inline model read_model(const std::filesystem::path& path) {
  return parse_model(io::read_file(path), path.string());
}

}  // namespace evolute::forecast
