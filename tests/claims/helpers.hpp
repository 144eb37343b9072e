#pragma once

#include <catch2/catch.hpp>

#include "certify/campaign/certify_paper.hpp"
#include "certify/campaign/planted.hpp"
#include "certify/problem/certify_problem.hpp"

namespace halpern::testing {

inline const ClaimResult& named(const std::vector<ClaimResult>& claims, std::string_view name) {
  const auto found = std::ranges::find(claims, name, &ClaimResult::name);
  REQUIRE(found != claims.end());
  return *found;
}

inline std::vector<std::string> with_verdict(const std::vector<ClaimResult>& claims, Verdict verdict) {
  std::vector<std::string> names;
  for (const ClaimResult& claim : claims) {
    if (claim.verdict == verdict) names.push_back(claim.name);
  }
  return names;
}

template <Scalar T>
Subject<T> planted_subject(const detail::claims::Instance& instance) {
  detail::claims::Planted<T> planted = detail::claims::plant<T>(instance);
  return {std::move(planted.problem), std::move(planted.oracle), std::move(planted.solution)};
}

/// `make.template operator()<T>()` in both arithmetics.
template <class Make>
SubjectSource both(const Make& make) {
  return {[=] { return make.template operator()<double>(); }, [=] { return make.template operator()<BigFloat>(); }};
}

template <Scalar T>
Vector<T> vector_of(std::initializer_list<double> values) {
  Vector<T> result(std::ssize(values));
  std::ranges::copy(values, result.data());
  return result;
}

}  // namespace halpern::testing

template <>
struct Catch::StringMaker<halpern::Verdict> {
  static std::string convert(halpern::Verdict verdict) { return std::string(name_of(verdict)); }
};
