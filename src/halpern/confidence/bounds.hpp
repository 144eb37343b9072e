#pragma once

#include "halpern/confidence/confidence.hpp"
#include "halpern/confidence/sample_moments.hpp"

/// docs/adaptive.md derives these bounds.
namespace halpern::detail {

template <Scalar T>
struct BoundRequest {
  double risk;  ///< the chance of failure that may be spent
  Steps calls;
  RandomKey key;       ///< of no sample that led to the point; its steps are counted from 0
  std::optional<T> L;  ///< the residual is taken at ρ = 1/L
};

struct DrawnBounds : Confidence {
  bool lacks_spread = false;  ///< the bounds then rest on nothing; see SampleMoments::shows_spread
};

/// max over u of ⟨g, z − u⟩ + Σ radius_i |z_i − u_i| for one factor of r, or a bound on that.
template <Scalar T>
std::optional<T> widened_gap(const Regularizer<T>& r, std::span<const T> z, std::span<const T> g,
                             std::span<const T> radius) {
  if (is_simplex(r)) {
    // g is centred, so at a vertex ⟨g, z − u⟩ is minus one coordinate.
    T largest(0);
    for (std::size_t i = 0; i < z.size(); ++i) largest = std::max<T>(largest, radius[i] - g[i]);
    return largest;
  }
  if (const std::optional<Bounds<T>> box = r.bounds()) {
    const auto gain = [](const T& slope, const T& room) { return slope > 0 ? T(slope * room) : T(0); };
    T sum(0);
    for (Index i = 0; i < r.size(); ++i) {
      sum += std::max(gain(radius[i] + g[i], z[i] - box->lower[i]), gain(radius[i] - g[i], box->upper[i] - z[i]));
    }
    return sum;
  }
  const std::optional<T> gap = r.gap(z, g);
  const std::optional<T> reach = r.farthest_distance(z);
  return gap && reach ? std::optional<T>(*gap + *reach * norm(radius)) : std::nullopt;
}

/// The residual of one factor of r if G(z) were g. It is 1-Lipschitz in g.
template <Scalar T>
T residual_with(const Regularizer<T>& r, std::span<const T> z, std::span<const T> g, const std::optional<T>& L) {
  if (const std::optional<T> tangent = L ? std::nullopt : r.tangent_residual(z, g)) return *tangent;
  // ‖𝒢_ρ‖ rises to the tangent residual as ρ falls, so with only a prox ρ is as small as rounding allows.
  const auto or_one = [](const T& size) { return size > 0 ? size : T(1); };
  const T rho = L ? T(1 / *L) : T(sqrt(epsilon<T>()) * or_one(norm(z)) / or_one(norm(g)));
  Vector<T> moved(r.size());
  for (Index i = 0; i < r.size(); ++i) moved[i] = z[i] - rho * g[i];
  r.prox(rho, view(moved));
  moved -= as_vector(z);
  return (norm(moved) + 4 * epsilon<T>() * norm(z)) / rho;
}

/// Draws the samples and bounds both measures at z. The level is left for the caller.
template <Scalar T>
DrawnBounds confidence_bounds(const Oracle<T>& oracle, const Vector<T>& z, BoundRequest<T> request) {
  const std::vector<Sample> covering = oracle.covering_samples(z);
  const bool certain = covering.size() == 1;
  DrawnBounds bounds{{.rigorous = !covering.empty(), .oracle_calls = certain ? 1 : request.calls}};
  if (!certain && request.calls < (bounds.rigorous ? 2 : fewest_without_range)) return {};

  SampleMoments<T> drawn(oracle, z);
  for (request.key.step = 0; request.key.step < bounds.oracle_calls; ++request.key.step) {
    drawn.add(oracle.draw(request.key, z));
  }
  bounds.lacks_spread = !bounds.rigorous && !drawn.shows_spread();
  SampleMoments<T> possible(oracle, z);
  for (const Sample& sample : covering) possible.add(sample);
  const SampleMoments<T>& extremes = bounds.rigorous ? possible : drawn;

  // The empirical Bernstein inequality, for one side of one mean (Maurer and Pontil 2009, Theorem 4).
  const auto radii = [&](double risk) {
    const auto n = static_cast<double>(bounds.oracle_calls);
    const double logarithm = std::log(2 / risk);
    Vector<T> radius(z.size());
    for (Index i = 0; i < z.size(); ++i) {
      radius[i] = drawn.rounding(i);
      if (certain) continue;
      radius[i] +=
          T(drawn.deviation(i) * std::sqrt(2 * logarithm / n) + 7 * extremes.range(i) * logarithm / (3 * (n - 1)));
    }
    return radius;
  };
  // The gap is one mean, that of ⟨G̃, z − u⟩ for the best u, so it needs no union over the coordinates. The residual
  // does, and then hardly feels a smaller share of the risk.
  const Vector<T> gap_radius = radii(0.9 * request.risk);
  const Vector<T> residual_radius = radii(0.1 * request.risk / (2 * static_cast<double>(z.size())));
  Vector<T> mean(z.size());
  for (Index i = 0; i < z.size(); ++i) mean[i] = drawn.mean(i);
  if (!all_finite(mean) || !all_finite(residual_radius)) return bounds;

  T gap(0);
  T residual(0);
  for (const Factor<T>& factor : factors_of(oracle.problem().regularizer())) {
    const std::span<const T> g = factor.of(mean);
    gap += widened_gap(*factor.r, factor.of(z), g, factor.of(gap_radius)).value_or(infinity<T>());
    residual = hypot(residual, residual_with(*factor.r, factor.of(z), g, request.L));
  }
  const auto upward = [](const T& value) {
    return finite_or_absent(std::nextafter(to_double(value) * (1 + 0x1p-30), value == 0 ? 0 : infinity<double>()));
  };
  bounds.gap = upward(gap);
  bounds.residual = upward(residual + norm(residual_radius));
  return bounds;
}

}  // namespace halpern::detail
