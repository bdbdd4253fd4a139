#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute::detail {

/// A stable sort that computes each key once. std::stable_sort of libstdc++ 12 makes clang warn.
template <class Range, class Key>
void sort_by(Range&& items, const Key& key) {
  std::vector old(std::make_move_iterator(items.begin()), std::make_move_iterator(items.end()));
  std::vector<std::pair<std::decay_t<decltype(std::invoke(key, old[0]))>, std::size_t>> order;
  order.reserve(old.size());
  for (const auto& item : old) order.emplace_back(std::invoke(key, item), order.size());
  std::sort(order.begin(), order.end());
  for (std::size_t k = 0; k < old.size(); ++k) items[k] = std::move(old[order[k].second]);
}

}  // namespace evolute::detail
