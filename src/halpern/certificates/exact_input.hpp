#pragma once

#include <string_view>

#include "halpern/error.hpp"
#include "halpern/methods/method.hpp"
#include "halpern/scalars/rational.hpp"

/// Checks on exact input. Each throws InputError.
namespace halpern::detail {

void require_above_zero(std::string_view field, const Rational& value);
void require_not_negative(std::string_view field, const Rational& value);
/// 0 <= L <= Lambda.
void require_lipschitz_constants(const Rational& L, const Rational& Lambda);
/// `single-call`, `storm` or `anchored`, and c for `storm` alone.
void require_paper_method(Method method, bool c_is_given);

}  // namespace halpern::detail
