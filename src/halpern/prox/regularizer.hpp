#pragma once

#include <memory>
#include <optional>
#include <span>

#include "halpern/scalars/vector.hpp"

namespace halpern {

/// The sides of a box, which may be infinite.
template <Scalar T>
struct Bounds {
  Vector<T> lower;
  Vector<T> upper;
};

/// The proper closed convex function r in 0 ∈ G(z) + ∂r(z). The methods need only `prox`; a measure that needs an
/// answer which r does not give is absent.
template <Scalar T>
class Regularizer {
 public:
  using Point = std::span<const T>;

  explicit Regularizer(Index size);
  virtual ~Regularizer() = default;

  [[nodiscard]] Index size() const { return size_; }

  /// z ← argmin_u r(u) + ‖u − z‖² / (2 step).
  virtual void prox(const T& step, std::span<T> z) const = 0;

  /// Whether z is in dom r, up to rounding.
  [[nodiscard]] virtual bool contains(Point /*z*/) const { return true; }

  /// Whether r is 0 on its domain.
  [[nodiscard]] virtual bool is_indicator() const { return false; }

  /// min ‖g + s‖ over s ∈ ∂r(z).
  [[nodiscard]] virtual std::optional<T> tangent_residual(Point /*z*/, Point /*g*/) const { return std::nullopt; }

  /// max over u ∈ dom r of ⟨g, z − u⟩ + r(z) − r(u), where that is finite. An indicator takes r(z) = 0 at any z.
  [[nodiscard]] virtual std::optional<T> gap(Point /*z*/, Point /*g*/) const { return std::nullopt; }

  /// max ‖u − z‖ over u ∈ dom r, where that is finite.
  [[nodiscard]] virtual std::optional<T> farthest_distance(Point /*z*/) const { return std::nullopt; }

  /// The box of which r is the indicator, if it is one.
  [[nodiscard]] virtual std::optional<Bounds<T>> bounds() const { return std::nullopt; }

 private:
  Index size_;
};

template <Scalar T>
using Prox = std::shared_ptr<const Regularizer<T>>;

}  // namespace halpern
