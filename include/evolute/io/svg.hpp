#pragma once

#include <evolute/core/error.hpp>
#include <evolute/io/text.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace evolute::io {

/// A point of a drawing is the pair (x, y).
using point = std::array<double, 2>;

/// A rectangle of the picture in pixels; y grows downwards.
struct frame {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;
};

/// Says how a shape is painted. `fill` and `stroke` are SVG colours, and `width` is that of the
/// stroke.
struct svg_style {
  std::string_view fill = "none";
  std::string_view stroke = "none";
  double width = 1;
  double opacity = 1;
};

/// Gives the size, the alignment and the colour of a text.
struct svg_font {
  double size = 12;
  /// The anchor is "start", "middle" or "end".
  std::string_view anchor = "start";
  std::string_view color = "#222";
};

/// Colours that stay apart for most kinds of colour blindness (Okabe and Ito), used in turn.
inline std::string_view series_color(std::size_t index) {
  constexpr std::array<std::string_view, 8> colors{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                   "#e69f00", "#56b4e9", "#444444", "#b0a000"};
  return colors[index % colors.size()];
}

/// Returns UTF-8 text that stays text in XML. What XML forbids becomes a question mark.
inline std::string xml_text(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    const std::size_t length = lead < 0x80 ? 1 : detail::utf8_length(text);
    if (length == 0 || lead < ' ' || text.starts_with("\xEF\xBF\xBE") ||
        text.starts_with("\xEF\xBF\xBF")) {
      safe += '?';
    } else if (std::string_view("<>&\"'").find(text[0]) != std::string_view::npos) {
      safe += "&#" + std::to_string(lead) + ';';
    } else {
      safe += text.substr(0, length);
    }
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return safe;
}

/// Builds an SVG picture on white. `tip`, where given, is shown when the pointer rests on a shape.
class svg_canvas {
 public:
  svg_canvas(double width, double height) {
    open("svg", {{"width", width}, {"height", height}});
    text_ += " viewBox=\"0 0 " + number(width) + ' ' + number(height) +
             "\" xmlns=\"http://www.w3.org/2000/svg\" font-family=\"sans-serif\""
             " stroke-linejoin=\"round\">\n";
    rectangle({.width = width, .height = height}, {.fill = "white"});
  }

  void rectangle(frame area, const svg_style& style, std::string_view tip = {}) {
    open("rect",
         {{"x", area.left}, {"y", area.top}, {"width", area.width}, {"height", area.height}});
    close("rect", style, tip);
  }

  void circle(point centre, double radius, const svg_style& style, std::string_view tip = {}) {
    open("circle", {{"cx", centre[0]}, {"cy", centre[1]}, {"r", radius}});
    close("circle", style, tip);
  }

  void line(point from, point to, const svg_style& style) { polyline(std::array{from, to}, style); }

  void polyline(std::span<const point> points, const svg_style& style) {
    text_ += "<polyline points=\"";
    for (const point& at : points) {
      text_ += number(at[0]) + ',' + number(at[1]) + ' ';
    }
    text_ += '"';
    close("polyline", style, {});
  }

  /// `at` is on the baseline.
  void text(point at, std::string_view words, const svg_font& font = {}) {
    open("text", {{"x", at[0]}, {"y", at[1]}, {"font-size", font.size}});
    attribute("text-anchor", font.anchor);
    attribute("fill", font.color);
    text_ += '>' + xml_text(words) + "</text>\n";
  }

  [[nodiscard]] std::string finish() const { return text_ + "</svg>\n"; }

 private:
  static std::string number(double value) {
    return evolute::detail::to_text(std::isfinite(value) ? std::round(value * 100) / 100 : 0.0);
  }

  void attribute(std::string_view name, std::string_view value) {
    text_.append(" ").append(name).append("=\"").append(xml_text(value)).append("\"");
  }

  void open(std::string_view tag,
            std::initializer_list<std::pair<std::string_view, double>> numbers) {
    text_.append("<").append(tag);
    for (const auto& [name, value] : numbers) {
      attribute(name, number(value));
    }
  }

  void close(std::string_view tag, const svg_style& style, std::string_view tip) {
    attribute("fill", style.fill);
    if (style.stroke != "none") {
      attribute("stroke", style.stroke);
      attribute("stroke-width", number(style.width));
    }
    if (style.opacity < 1) {
      attribute("opacity", number(style.opacity));
    }
    text_ +=
        tip.empty() ? "/>\n" : "><title>" + xml_text(tip) + "</title></" + std::string(tag) + ">\n";
  }

  std::string text_;
};

/// Places data in a frame, with y upwards.
class plot_scale {
 public:
  /// Fits the finite `points`. With `same_units`, as for a map, x and y share one scale.
  plot_scale(std::span<const point> points, frame area, bool same_units) : area_(area) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      double low = HUGE_VAL;
      double high = -HUGE_VAL;
      for (const point& at : points) {
        if (std::isfinite(at[axis])) {
          low = (std::min)(low, at[axis]);
          high = (std::max)(high, at[axis]);
        }
      }
      centre_[axis] = low <= high ? (low / 2) + (high / 2) : 0;
      const double least = same_units ? 0 : 1e-9 * std::abs(centre_[axis]);
      const double extent = high - low > least ? high - low : same_units ? 1e-9 : 1 + (1e6 * least);
      pixels_[axis] = (axis == 0 ? area.width : area.height) / extent;
    }
    if (same_units) {
      pixels_.fill((std::min)(pixels_[0], pixels_[1]));
    }
  }

  point operator()(point at) const {
    return {area_.left + (area_.width / 2) + ((at[0] - centre_[0]) * pixels_[0]),
            area_.top + (area_.height / 2) - ((at[1] - centre_[1]) * pixels_[1])};
  }
  /// Pixels for one unit of x.
  [[nodiscard]] double unit() const { return pixels_[0]; }
  /// Returns the values at the two edges of the frame along `axis`.
  [[nodiscard]] std::pair<double, double> range(std::size_t axis) const {
    const double half = (axis == 0 ? area_.width : area_.height) / 2 / pixels_[axis];
    return {centre_[axis] - half, centre_[axis] + half};
  }

 private:
  frame area_;
  point centre_{};
  point pixels_{};
};

}  // namespace evolute::io
