#pragma once

#include <vector>

#include "halpern/methods/scaled/clock.hpp"
#include "halpern/scalars/vector.hpp"

namespace halpern::detail::scaled {

/// The matrix P that turns an estimate into a move: a scale for each coordinate, and a damping of a few directions.
///
///     P = E^½ (I − Σ (1 − damping_j) u_j u_jᵀ) E^½,   E = diag(scales).
///
/// Features that are not centred give the samples one direction that is far stiffer than the rest, and no diagonal
/// scale can help that. The u_j follow the leading eigenvectors of the noise, by subspace iteration. They have entries
/// only where r is 0, so the prox in the norm of P is still the prox of each block.
template <Scalar T>
class Metric {
 public:
  /// `free` is 1 where r does not act, and else 0.
  explicit Metric(Vector<T> free)
      : free_(std::move(free)), scales_(Vector<T>::Ones(free_.size())), roots_(scales_), work_(scales_) {
    constexpr Index most_directions = 16;
    constexpr Index most_entries = Index{1} << 16;
    const Index rank = std::min({most_directions, most_entries / std::max<Index>(free_.size(), 1),
                                 Index(std::ranges::count(view(free_), T(1)))});
    const Vector<T> zero = Vector<T>::Zero(free_.size());
    // One direction is damped only beside another.
    if (rank > 1) directions_.assign(rank, {zero, zero});
  }

  [[nodiscard]] const Vector<T>& scales() const { return scales_; }
  template <class Scales>
  void set_scales(const Scales& scales) {
    scales_ = scales;
    find_roots();
  }

  /// ⟨g, P g⟩, for a value of G.
  [[nodiscard]] T size(const Vector<T>& g) const {
    T sum = g.cwiseAbs2().dot(scales_);
    if (!directions_.empty()) work_ = roots_.cwiseProduct(g);
    for (const Direction& d : directions_) {
      if (d.damping < 1) sum -= (1 - d.damping) * square<T>(d.unit.dot(work_));
    }
    return sum;
  }

  /// ⟨x − y, P⁻¹ (x − y)⟩, for two points.
  [[nodiscard]] T distance(const Vector<T>& x, const Vector<T>& y) const {
    if (directions_.empty()) return (x - y).cwiseAbs2().cwiseQuotient(scales_).sum();
    work_ = (x - y).cwiseQuotient(roots_);
    T sum = work_.dot(work_);
    for (const Direction& d : directions_) {
      if (d.damping < 1) sum += (1 / d.damping - 1) * square<T>(d.unit.dot(work_));
    }
    return sum;
  }

  /// z ← z − step P g.
  void descend(Vector<T>& z, const T& step, const Vector<T>& g) const {
    z -= step * scales_.cwiseProduct(g);
    if (!directions_.empty()) work_ = roots_.cwiseProduct(g);
    for (const Direction& d : directions_) {
      if (d.damping < 1) z += T(step * (1 - d.damping) * d.unit.dot(work_)) * roots_.cwiseProduct(d.unit);
    }
  }

  /// Takes a sample less its estimate, and the sample's change over the last move.
  void observe(const T& weight, const Vector<T>& noise, const Vector<T>& change) {
    if (directions_.empty()) return;
    work_ = roots_.cwiseProduct(free_).cwiseProduct(noise);
    for (Direction& d : directions_) d.image = T(1 - weight) * d.image + T(weight * d.unit.dot(work_)) * work_;
    work_ = roots_.cwiseProduct(change);
    for (Direction& d : directions_) blend<T>(d.change, weight, square<T>(d.unit.dot(work_)));
  }

  /// One round of the iteration. `squares` is positive where a sample has been.
  void turn(const Vector<T>& squares) {
    for (Index j = 0; j < std::ssize(directions_); ++j) {
      Direction& d = directions_[j];
      d.noise = orthonormalize(j, d.image);
      if (d.noise == 0) {
        for (Index i = 0; i < free_.size(); ++i) work_[i] = squares[i] > 0 ? T(free_[i] * scattered(i, j)) : T(0);
        orthonormalize(j, work_);
      }
      d.image = d.noise * d.unit;
    }
  }

  /// Brings each direction down to the weakest one, but only as far as both the noise and the change agree. Noise alone
  /// says nothing of stiffness, and the change alone would chase a rotation and feed it. A `strength`
  /// below 1 goes only that part of the way.
  void damp(const T& strength) {
    if (directions_.empty()) return;
    const auto floor_of = [&](T Direction::* field) -> T {
      const auto [least, most] = std::ranges::minmax_element(directions_, {}, field);
      return std::max<T>((*least).*field, (*most).*field / 100);
    };
    const T noise = floor_of(&Direction::noise);
    const T change = floor_of(&Direction::change);
    for (Direction& d : directions_) {
      const bool is_stiff = d.noise > noise && d.change > change;
      d.damping = is_stiff ? T(pow(std::max<T>(noise / d.noise, change / d.change), strength)) : T(1);
    }
  }

  /// All that outlasts a step. After it has been written, call `find_roots`.
  template <class Self, class Visit>
  static void for_each_field(Self& self, Visit& visit) {
    visit("step_sizes", self.scales_);
    for (std::size_t j = 0; j < self.directions_.size(); ++j) {
      auto& d = self.directions_[j];
      const std::string name = "direction_" + std::to_string(j);
      visit(name, d.unit);
      visit(name + "_image", d.image);
      visit(name + "_change", d.change);
      visit(name + "_damping", d.damping);
    }
  }
  void find_roots() {
    if (!directions_.empty()) roots_ = scales_.cwiseSqrt();
  }

 private:
  struct Direction {
    Vector<T> unit;   ///< or 0
    Vector<T> image;  ///< of `unit`, under the recent covariance of the noise
    T noise{};        ///< its eigenvalue
    T change{};       ///< the recent mean square of the change along it
    T damping = T(1);
  };

  /// In [−1, 1], and without a pattern that data would share.
  static T scattered(Index i, Index j) { return T((i + 1) * (i + 2 * j + 1) * (j + 7919) % 1009) / 504 - 1; }

  /// Makes direction j the part of `vector` that the earlier ones leave, and returns that part's length. It is 0 if
  /// rounding could have made it.
  T orthonormalize(Index j, const Vector<T>& vector) {
    Vector<T>& unit = directions_[j].unit;
    unit = vector;
    for (int pass = 0; pass < 2; ++pass) {
      for (Index k = 0; k < j; ++k) unit -= T(directions_[k].unit.dot(unit)) * directions_[k].unit;
    }
    const T length = norm(unit);
    const bool is_new = 10'000 * length > norm(vector);
    unit *= is_new ? T(1 / length) : T(0);
    return is_new ? length : T(0);
  }

  Vector<T> free_;
  Vector<T> scales_;
  Vector<T> roots_;  // of the scales, if there are directions
  mutable Vector<T> work_;
  std::vector<Direction> directions_;
};

}  // namespace halpern::detail::scaled
