#pragma once

#include "halpern/prox/regularizer.hpp"

namespace halpern::detail {

template <Scalar T>
class Box final : public Regularizer<T> {
 public:
  using Point = std::span<const T>;

  explicit Box(Bounds<T> bounds) : Regularizer<T>(bounds.lower.size()), bounds_(std::move(bounds)) {}

  void prox(const T& /*step*/, std::span<T> z) const override {
    if constexpr (std::same_as<T, double>) {
      // Like std::max and std::min, these return their first argument if it is NaN.
      Eigen::Map<Vector<T>>(z.data(), this->size()) =
          as_vector(Point(z)).cwiseMax(bounds_.lower).cwiseMin(bounds_.upper);
    } else {
      for (Index i = 0; i < this->size(); ++i) {
        if (z[i] < bounds_.lower[i]) z[i] = bounds_.lower[i];
        if (z[i] > bounds_.upper[i]) z[i] = bounds_.upper[i];
      }
    }
  }

  [[nodiscard]] bool contains(Point z) const override {
    for (Index i = 0; i < this->size(); ++i) {
      const bool inside = bounds_.lower[i] <= z[i] && z[i] <= bounds_.upper[i];
      if (!inside) return false;
    }
    return true;
  }

  [[nodiscard]] bool is_indicator() const override { return true; }

  [[nodiscard]] std::optional<T> tangent_residual(Point z, Point g) const override {
    Vector<T> rest(this->size());
    for (Index i = 0; i < this->size(); ++i) {
      const bool blocked = (z[i] <= bounds_.lower[i] && g[i] > 0) || (z[i] >= bounds_.upper[i] && g[i] < 0);
      rest[i] = blocked ? T(0) : g[i];
    }
    return norm(rest);
  }

  [[nodiscard]] std::optional<T> gap(Point z, Point g) const override {
    T sum(0);
    for (Index i = 0; i < this->size(); ++i) {
      if (g[i] != 0) sum += g[i] * (z[i] - (g[i] > 0 ? bounds_.lower[i] : bounds_.upper[i]));
    }
    return finite_or_absent(sum);
  }

  [[nodiscard]] std::optional<T> farthest_distance(Point z) const override {
    Vector<T> reach(this->size());
    for (Index i = 0; i < this->size(); ++i) reach[i] = std::max(z[i] - bounds_.lower[i], bounds_.upper[i] - z[i]);
    return finite_or_absent(norm(reach));
  }

  [[nodiscard]] std::optional<Bounds<T>> bounds() const override { return bounds_; }

 private:
  Bounds<T> bounds_;
};

}  // namespace halpern::detail
