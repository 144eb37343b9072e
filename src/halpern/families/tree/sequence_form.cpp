#include "halpern/families/tree/sequence_form.hpp"

#include "halpern/parallel/grace_period.hpp"

namespace halpern::detail {

template <Scalar T>
SequenceForm<T>::SequenceForm(std::array<Treeplex, 2> players, const Entries<T>& payoffs)
    : players_(std::move(players)) {
  by_sequence_[1] = assemble(players_[0].size(), players_[1].size(), payoffs);
  by_sequence_[0] = transposed(by_sequence_[1]);
}

template <Scalar T>
void SequenceForm<T>::gains(int player, std::span<const T> opponent, std::span<T> out) const {
  throw_if_overdue(by_sequence_[player].nonZeros());
  const int* starts = by_sequence_[player].outerIndexPtr();
  const int* others = by_sequence_[player].innerIndexPtr();
  const T* entries = by_sequence_[player].valuePtr();
  for (Index s = 0; s < std::ssize(out); ++s) {
    T sum(0);
    for (int k = starts[s]; k < starts[s + 1]; ++k) sum += entries[k] * opponent[others[k]];
    out[s] = player == 0 ? sum : -sum;
  }
}

template <Scalar T>
Vector<T> SequenceForm<T>::gains(const Vector<T>& z) const {
  Vector<T> both(size());
  gains(0, back(z, players_[1].size()), part(both, 0));
  gains(1, front(z, players_[0].size()), part(both, 1));
  return both;
}

template <Scalar T>
T SequenceForm<T>::gap(const Vector<T>& z) const {
  Vector<T> both = gains(z);
  return best_responses(players_, both);
}

template <Scalar T>
Entries<T> centred_payoffs(const TreeShape& shape, const TreeLeaves<T>& leaves) {
  const Index rows = shape.players()[0].size();
  const Index columns = shape.players()[1].size();
  const T centre = leaves.usual_payoff();
  const T unit = leaves.unit(centre);
  Entries<T> terms;
  Entries<T> sizes;
  for (const auto& leaf : leaves.list) {
    const T term = leaf.chance * ((leaf.payoff / 2 - centre / 2) / unit);
    if (term == 0) continue;
    terms.emplace_back(leaf.row, leaf.column - rows, term);
    sizes.emplace_back(leaf.row, leaf.column - rows, abs(term));
  }
  // Terms that cancel leave rounding behind, which would pass for a tiny payoff.
  const SparseMatrix<T> scale = assemble(rows, columns, sizes);
  const T* size = scale.valuePtr();
  const T noise = 16 * epsilon<T>();
  Entries<T> entries;
  for_each_entry(assemble(rows, columns, terms), [&](Index i, Index j, const T& entry) {
    if (abs(entry) > noise * *size++) entries.emplace_back(i, j, entry);
  });
  return entries;
}

#define HALPERN_INSTANTIATE_SEQUENCE_FORM(T) \
  template class SequenceForm<T>;            \
  template Entries<T> centred_payoffs(const TreeShape&, const TreeLeaves<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SEQUENCE_FORM)

}  // namespace halpern::detail
