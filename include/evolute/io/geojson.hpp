#pragma once

#include <array>
#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include <evolute/core/error.hpp>

namespace evolute::io {

/// Throws setting_error unless the places are in degrees, the only unit that GeoJSON has.
inline void require_degrees(bool in_degrees) {
  require(in_degrees, "the input", "be in lat,lon for GeoJSON, which is in degrees", "not");
}

/// Builds a GeoJSON feature collection (RFC 7946). Give a feature's properties, then its geometry.
/// Places are (longitude, latitude) in degrees.
class geojson_writer {
 public:
  geojson_writer& property(std::string_view name, std::string_view text) {
    return add(name, quoted(text));
  }

  geojson_writer& property(std::string_view name, double value) {
    return add(name, std::isfinite(value) ? evolute::detail::to_text(value) : "null");
  }

  void point(const std::array<double, 2>& place) { feature("Point", position(place)); }

  /// Adds a line through the places. Where it crosses the antimeridian it is cut in two, as the RFC
  /// asks.
  void line(std::span<const std::array<double, 2>> places) {
    if (places.empty()) return;
    std::string text = "[" + position(places[0]);
    bool cut = false;
    for (std::size_t k = places.size() > 1 ? 1 : 0; k < places.size(); ++k) {
      const auto& before = places[k > 0 ? k - 1 : 0];
      const double from = std::remainder(before[0], 360.0);
      const double step = std::remainder(places[k][0] - from, 360.0);
      if (std::abs(from + step) > 180) {
        const double edge = std::copysign(180.0, step);
        const double latitude = before[1] + (places[k][1] - before[1]) * (edge - from) / step;
        text += "," + position({edge, latitude}) + "],[" + position({-edge, latitude});
        cut = true;
      }
      text += "," + position(places[k]);
    }
    feature(cut ? "MultiLineString" : "LineString", cut ? "[" + text + "]]" : text + "]");
  }

  [[nodiscard]] std::string text() const {
    return R"({"type":"FeatureCollection","features":[)" + features_ + "\n]}\n";
  }

 private:
  static std::string quoted(std::string_view text) {
    std::string json = "\"";
    for (const char c : text) {
      if (static_cast<unsigned char>(c) < ' ') {
        json.append(c < 16 ? "\\u000" : "\\u001").push_back("0123456789abcdef"[c % 16]);
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
      }
    }
    return json + '"';
  }

  static std::string position(const std::array<double, 2>& place) {
    require(std::isfinite(place[0]) && std::abs(place[1]) <= 90, "a latitude", "lie in [-90, 90]",
            place[1]);
    return "[" + evolute::detail::to_text(std::remainder(place[0], 360.0)) + "," +
           evolute::detail::to_text(place[1]) + "]";
  }

  geojson_writer& add(std::string_view name, const std::string& json) {
    properties_.append(properties_.empty() ? "" : ",")
        .append(quoted(name))
        .append(":")
        .append(json);
    return *this;
  }

  void feature(std::string_view type, const std::string& coordinates) {
    features_.append(features_.empty() ? "\n" : ",\n")
        .append(R"({"type":"Feature","geometry":{"type":")");
    features_.append(type).append(R"(","coordinates":)").append(coordinates);
    features_.append(R"(},"properties":{)").append(properties_).append("}}");
    properties_.clear();
  }

  std::string features_;
  std::string properties_;
};

}  // namespace evolute::io
