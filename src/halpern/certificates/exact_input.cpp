#include "halpern/certificates/exact_input.hpp"

#include <fmt/format.h>

namespace halpern::detail {
namespace {

[[noreturn]] void refuse_exact(std::string_view field, const Rational& value, std::string_view rule) {
  throw InputError(fmt::format("{} is {}, but must be {}", field, to_exact_string(value), rule));
}

}  // namespace

void require_above_zero(std::string_view field, const Rational& value) {
  if (value <= 0) refuse_exact(field, value, "positive");
}

void require_not_negative(std::string_view field, const Rational& value) {
  if (value < 0) refuse_exact(field, value, "at least 0");
}

void require_lipschitz_constants(const Rational& L, const Rational& Lambda) {
  require_not_negative("L", L);
  if (Lambda < L) refuse_exact("Lambda", Lambda, "at least L = " + to_exact_string(L));
}

void require_paper_method(Method method, bool c_is_given) {
  if (method != Method::single_call && method != Method::storm && method != Method::anchored) {
    throw InputError(fmt::format("the method is '{}', but must be single-call, storm or anchored", name_of(method)));
  }
  if (c_is_given && method != Method::storm) {
    throw InputError(fmt::format("c is a parameter of storm alone, but the method is {}", name_of(method)));
  }
}

}  // namespace halpern::detail
