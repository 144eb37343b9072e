#pragma once

#include "certify/problem/structure.hpp"
#include "claims/watch/ledger.hpp"

namespace halpern::detail::claims {

enum class ProbeKind {
  operator_pair,  ///< monotone, lipschitz
  prox_pair,      ///< prox-nonexpansive
  oracle_point,   ///< unbiased, variance; an empty x stands for z₀
  oracle_pair,    ///< mean-square-lipschitz
  far_side,       ///< solution: prox(step, x) shows how far from z₀ every solution is
};

/// A place to test an assumption. It is chosen in double, and can be checked in any arithmetic.
struct Probe {
  ProbeKind kind;
  Vector<double> x;
  Vector<double> y{};
  double step = 0;
};

/// Random places, and those where the operator's Jacobian says that an assumption is nearest to failing.
std::vector<Probe> find_probes(const Trial<double>& trial, const Structure& structure, const ClaimSet& claims);

/// The best `far_side` probe that a run of `anchored` passes.
std::optional<Probe> find_far_side(const Problem<double>& problem, const Structure& structure);

/// Unless the operator is affine, a pair is first moved into dom r, since it may be defined only there.
template <Scalar T>
void check_probe(const Trial<T>& trial, const Structure& structure, const Probe& probe, Steps number,
                 const std::optional<Rational>& stated_D, const Request& request, Tallies& tallies);

/// The point of dom r nearest to z.
template <Scalar T>
Vector<T> into_domain(const Trial<T>& trial, const Vector<T>& z) {
  return trial.prox(T(0x1p-40) / trial.problem().lipschitz(), z);
}

}  // namespace halpern::detail::claims
