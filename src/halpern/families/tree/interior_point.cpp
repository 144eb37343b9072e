#include "halpern/families/tree/interior_point.hpp"

namespace halpern::detail {
namespace {

// Heuristic, for payoffs of at most 1.

/// Each product of a probability and its slack at the start, and the sum of all at the end.
constexpr double first_complementarity = 1e-2;
constexpr double last_complementarity = 1e-11;
constexpr Steps most_interior_steps = 120;
constexpr double share_of_room = 0.99;
/// This proximal term lets the system be factorised in any order. It slows a step, but does not move the solution.
constexpr double interior_shift = 1e-8;

}  // namespace

template <Scalar T>
EquilibriumConditions<T>::EquilibriumConditions(const SequenceForm<T>& form) {
  const Index size = form.size() + std::ssize(form.players()[0].sets()) + std::ssize(form.players()[1].sets()) + 2;
  right = Vector<T>::Zero(size);
  sign.resize(size);
  Entries<T> entries;
  const auto add = [&](Index i, Index j, const T& entry) {
    entries.emplace_back(i, j, entry);
    entries.emplace_back(j, i, entry);
  };
  for_each_entry(form.payoff(), [&](Index i, Index j, const T& entry) { add(i, form.offset(1) + j, -entry); });
  Index equation = form.size();
  for (const int player : {0, 1}) {
    const Treeplex& treeplex = form.players()[player];
    const Index offset = form.offset(player);
    const double side = player == 0 ? 1 : -1;
    sign.segment(offset, treeplex.size()).setConstant(side);
    sign.segment(equation, std::ssize(treeplex.sets()) + 1).setConstant(-side);
    add(offset, equation, T(-side));
    right[equation++] = T(-side);
    for (const auto& set : treeplex.sets()) {
      add(offset + set.parent, equation, T(side));
      for (Index a = set.first; a < set.end; ++a) add(offset + a, equation, T(-side));
      ++equation;
    }
  }
  matrix = assemble(size, size, entries);
}

template struct EquilibriumConditions<double>;
template struct EquilibriumConditions<BigFloat>;

/// The start is on the central path of the game without payoffs: each action is played in proportion to the number of
/// sequences in its subtree.
InteriorPoint::InteriorPoint(const SequenceForm<double>& form)
    : conditions_(form),
      factor_(conditions_.matrix, SparseFactor::Symmetry::symmetric),
      w_(Vector<double>::Ones(conditions_.right.size())) {
  Index equation = form.size();
  for (const int player : {0, 1}) {
    const Treeplex& treeplex = form.players()[player];
    const std::span<double> x = form.part(w_, player);
    for (const auto& set : treeplex.sets() | boost::adaptors::reversed) {
      for (Index a = set.first; a < set.end; ++a) x[set.parent] += x[a];
    }
    const Vector<double> subtree = as_vector<double>(x);
    normalize(treeplex, x);
    w_[equation++] = -first_complementarity * subtree[0];
    for (const auto& set : treeplex.sets())
      w_[equation++] = -first_complementarity * subtree.segment(set.first, set.end - set.first).sum() / x[set.parent];
  }
  slacks_ = first_complementarity * w_.head(form.size()).cwiseInverse();
}

bool InteriorPoint::finished() const {
  return steps_ >= most_interior_steps || !(complementarity() > last_complementarity);
}

bool InteriorPoint::step(double most_work) {
  const Index size = slacks_.size();
  const Vector<double>& sign = conditions_.sign;
  Vector<double> shift = interior_shift * sign;
  for (Index s = 0; s < size; ++s) shift[s] += sign[s] * slacks_[s] / w_[s];
  if (!factor_.factorize(shift, most_work)) return false;

  // The predictor aims every product at 0. The corrector aims at what that could reach, less its second-order term.
  const Vector<double> residual = conditions_.residual(w_);
  Vector<double> aim = Vector<double>::Zero(size);
  Vector<double> d_slacks(size);
  const auto direction = [&] {
    Vector<double> right = residual;
    for (Index s = 0; s < size; ++s) right[s] += sign[s] * aim[s] / w_[s];
    Vector<double> dw = factor_.solve(right);
    for (Index s = 0; s < size; ++s) d_slacks[s] = (aim[s] - slacks_[s] * dw[s]) / w_[s] - slacks_[s];
    return dw;
  };
  const Vector<double> predictor = direction();
  const double left = 1 - std::min(1.0, room(predictor, d_slacks));
  const double centre = left * left * left * complementarity() / static_cast<double>(size);
  for (Index s = 0; s < size; ++s) aim[s] = centre - predictor[s] * d_slacks[s];
  const Vector<double> dw = direction();
  if (!all_finite(dw) || !all_finite(d_slacks)) {
    steps_ = most_interior_steps;
    return true;
  }
  const double length = std::min(1.0, share_of_room * room(dw, d_slacks));
  w_ += length * dw;
  slacks_ += length * d_slacks;
  ++steps_;
  return true;
}

double InteriorPoint::room(const Vector<double>& dw, const Vector<double>& d_slacks) const {
  double steepest = 0;
  for (Index s = 0; s < slacks_.size(); ++s) steepest = std::max({steepest, -dw[s] / w_[s], -d_slacks[s] / slacks_[s]});
  return 1 / steepest;
}

std::optional<Vector<double>> InteriorPoint::correction(const Vector<double>& residual, double most_work) {
  Vector<double> shift = interior_shift * conditions_.sign;
  for (Index s = 0; s < slacks_.size(); ++s) {
    if (!is_played(s)) shift[s] = 0;
  }
  if (!factor_.factorize(shift, most_work)) return std::nullopt;
  return factor_.solve(residual);
}

}  // namespace halpern::detail
