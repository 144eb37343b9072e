#pragma once

#include <optional>

#include "halpern/refine/state_tape.hpp"

namespace halpern::detail {

/// An interior-point method. Unlike a polisher it starts on its own, and its cost is known ahead: a few dozen
/// factorisations of one pattern. Heuristic: its points are only candidates, for the caller to judge.
class CentralPath {
 public:
  struct Progress {
    double work = 0;
    std::vector<Vector<double>> candidates{};  ///< the first is preferred
    /// Now and then, a point that has gone very far. Where there is no solution, the path runs off along a ray.
    std::optional<Vector<double>> runaway{};
    bool sharp = false;  ///< its own equations hold to eleven digits
    bool finished = false;
  };

  virtual ~CentralPath() = default;

  /// About the work of all its steps; infinite if one of them is too long.
  [[nodiscard]] virtual double forecast() const = 0;
  virtual Progress step() = 0;
  /// As Polisher::seed takes it.
  [[nodiscard]] virtual double weight() const = 0;
  virtual void transfer(StateTape& tape) = 0;
};

}  // namespace halpern::detail
