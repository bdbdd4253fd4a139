#pragma once

#include <type_traits>

namespace evolute::detail {

template <class Pointer>
inline constexpr bool points_to_function = std::is_member_function_pointer_v<Pointer> ||
                                           std::is_function_v<std::remove_pointer_t<Pointer>>;

/// Returns an lvalue for unevaluated calls.
template <class Type>
Type& lvalue();

}  // namespace evolute::detail

// An optional member is found by trying to call it, so one with a slightly wrong signature would be
// passed over in silence. These macros turn that into an error that names the member.

/// Returns whether `Type` has a public member function of this name, or one that a non-const object
/// can call with these arguments. The second part finds overloads and templates, whose address
/// cannot be taken.
#define EVOLUTE_DETAIL_NAMES(Type, member, ...)                                                \
  (                                                                                            \
      requires { requires ::evolute::detail::points_to_function<decltype(&Type::member)>; } || \
      requires(Type& object) { object.member(__VA_ARGS__); })

/// Fails to compile if `Type` has the member in any form and `fits` is false.
#define EVOLUTE_DETAIL_CHECK_MEMBER(Type, member, fits, signature, ...)     \
  static_assert((fits) || !EVOLUTE_DETAIL_NAMES(Type, member, __VA_ARGS__), \
                "evolute: the optional member `" #member                    \
                "` cannot be used as it is "                                \
                "declared, and would be ignored. It must be `" signature "`")

/// Does the same for a member that is called on a const object with these arguments.
#define EVOLUTE_DETAIL_CHECK_CONST(Type, member, signature, ...)                           \
  EVOLUTE_DETAIL_CHECK_MEMBER(                                                             \
      Type, member, requires(const Type& fixed) { fixed.member(__VA_ARGS__); }, signature, \
      __VA_ARGS__)

/// Does the same for a member that may change its object.
#define EVOLUTE_DETAIL_CHECK_CALL(Type, member, signature, ...)                          \
  EVOLUTE_DETAIL_CHECK_MEMBER(                                                           \
      Type, member, requires(Type& changed) { changed.member(__VA_ARGS__); }, signature, \
      __VA_ARGS__)
