#pragma once

#include <functional>
#include <optional>
#include <string>

#include "certify/verify/verify.hpp"

/// Coq files that state what `verify` found as the theorem `certified_answer`, in the terms of Answers/Meaning.v.
/// Nothing is checked here.
namespace halpern::detail {

/// Throws InputError for a kind of problem that has no checker in Coq, or for a tree whose file would be too large.
void require_coq_answer(const AnyProblemData<Rational>& problem, const std::string& description);

/// Moves a bound outward, to a number that is short to write.
using ShortenBound = std::function<Rational(const Rational&, Rounding)>;

/// Absent if neither side of a program's optimum was proved, nor that it has none. `digits` is the point's.
std::optional<std::string> coq_answer(const AnyProblemData<Rational>& problem, Verification found, int digits,
                                      const ShortenBound& shorten);

}  // namespace halpern::detail
