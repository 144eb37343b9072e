#pragma once

#include <string>
#include <vector>

#include "certify/facts/inequality.hpp"

namespace halpern::detail {

/// The facts use H only through its square, which is rational for the paper's H too.
struct FactValues {
  Rational a, c, H_squared, L, B, Lambda;
};

/// An item holds if all of its parts do.
struct FactItem {
  std::string name;
  std::string source;
  std::vector<SurdInequality> parts;
};

/// 1024 Lambda^2 + 4 + 16 B^2.
Rational storm_gamma(const FactValues& values);

/// Fact D.4, with beta_t = a/(t+a) and eta_t = 1/(H (t+a)^(3/4)).
std::vector<FactItem> single_call_items(const FactValues& values);

/// Fact D.5, with beta_t = a/(t+a), alpha_t = c/(t+a) and eta_t = 1/(H (t+a)^(1/2)).
std::vector<FactItem> storm_items(const FactValues& values);

}  // namespace halpern::detail
