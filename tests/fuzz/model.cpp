// A saved forecast model. Its checksum is made right, so that damaged models get to forecast.

#include <evolute/problems/forecast/model_file.hpp>

#include "fuzz.hpp"

void fuzz(std::string_view bytes) {
  namespace forecast = evolute::forecast;
  std::string text(bytes.substr(0, bytes.rfind("checksum")));
  text += "checksum " + forecast::detail::token_checksum(text);
  const forecast::model fitted = forecast::parse_model(bytes.size() % 8 == 0 ? bytes : text);
  const std::string written = forecast::format_model(fitted);
  expect(forecast::format_model(accepted([&] { return forecast::parse_model(written); })) ==
         written);
  const std::vector<double> values{3, 1, 4, 1, 5, 9, 2, 6};
  expect(fitted.one_step(values, 1).size() == 7 && fitted.extend(values, 3).size() == 3);
  expect(!fitted.description().empty());
}
