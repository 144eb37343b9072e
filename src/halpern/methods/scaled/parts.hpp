#pragma once

#include "halpern/prox/factors.hpp"
#include "halpern/prox/l1.hpp"
#include "halpern/prox/simplex.hpp"

namespace halpern::detail::scaled {

/// A factor of r, with what the steps may take for granted of it.
template <Scalar T>
struct Part : Factor<T> {
  bool is_free = false;
  bool is_simplex = false;
  bool is_separable = false;  ///< so that each coordinate can have a step of its own
  const L1<T>* l1 = nullptr;
  T first_move{};  ///< surely too short, if the start shows a length, and else a guess

  template <class AnyVector>
  [[nodiscard]] auto in(AnyVector& all) const {
    return all.segment(this->first, this->size());
  }

  /// The prox with the step `step · scales`. Unless the part is separable, its scales are equal.
  void prox(const T& step, const Vector<T>& scales, Vector<T>& z) const {
    if (!l1) return this->r->prox(step * scales[this->first], this->of(z));
    for (Index i = this->first; i < this->end(); ++i) l1->prox(step * scales[i], view(z).subspan(i, 1));
  }
};

template <Scalar T>
struct Parts {
  Parts(const Regularizer<T>& r, const Vector<T>& start) : free(Vector<T>::Zero(r.size())) {
    for (const Factor<T>& factor : factors_of(r)) {
      Part<T> part{factor};
      const std::optional<Bounds<T>> box = factor.r->bounds();
      for (Index i = 0; box && i < part.size(); ++i) {
        if (isinf(box->lower[i]) && isinf(box->upper[i])) free[part.first + i] = T(1);
      }
      part.is_free = std::ranges::count(part.of(free), T(1)) == part.size();
      part.is_simplex = dynamic_cast<const Simplex<T>*>(factor.r) != nullptr;
      part.l1 = dynamic_cast<const L1<T>*>(factor.r);
      part.is_separable = box || part.l1;
      for (const T& value : factor.of(start)) part.first_move = std::max<T>(part.first_move, abs(value) / 1'000'000);
      if (part.first_move == 0) part.first_move = T(1) / 100'000'000;
      if (part.size() > 0) all.push_back(std::move(part));
    }
  }

  std::vector<Part<T>> all;
  Vector<T> free;  ///< 1 where r does not act, and else 0
};

}  // namespace halpern::detail::scaled
