#include <fmt/core.h>

#include "halpern/families/affine/affine.hpp"
#include "halpern/io/build.hpp"
#include "halpern/linear/comonotone.hpp"
#include "halpern/linear/monotone.hpp"
#include "halpern/prox/prox.hpp"

namespace halpern::detail {
namespace {

template <Scalar T>
Vector<T> box_side(const std::vector<std::optional<Rational>>& side, Index size, const T& infinite) {
  Vector<T> values(size);
  for (Index i = 0; i < size; ++i) {
    values[i] = i >= std::ssize(side) ? values[0] : side[i] ? from_rational<T>(*side[i]) : infinite;
  }
  return values;
}

template <Scalar T>
Prox<T> checked_regularizer(const AffineData<T>& data, const std::string& name) {
  std::vector<Prox<T>> blocks;
  Index first = 0;
  for (const BlockData& block : data.blocks) {
    blocks.push_back(at_place(name, [&] { return block_prox<T>(block); }));
    if (!data.start.empty() && !blocks.back()->contains(std::span(data.start).subspan(first, block.size))) {
      throw InputError(fmt::format("{}: the start is outside the domain of block {} (coordinates {} to {})",
                                   data.start_place, blocks.size(), first + 1, first + block.size));
    }
    first += block.size;
  }
  return prox::product<T>(std::move(blocks));
}

/// Judges the file's numbers, and not what a low precision has left of them.
template <Scalar T, class AnyMatrix>
Monotonicity written_monotonicity(const AffineData<T>& data, const AnyMatrix& matrix) {
  if (data.assume_monotone) return Monotonicity::assume;
  if (data.rho < 0) {
    require_comonotone(matrix, data.rho);
    return Monotonicity::assume;
  }
  if (!data.typed) return Monotonicity::check;
  if (!data.exact_matrix) return require_monotone(matrix, MatrixRole::affine_operator, true);
  ExactEntries entries;
  data.exact_matrix->for_each([&](Index i, Index j, const Rational& value) {
    if (value != 0) entries.emplace_hint(entries.end(), std::pair(i, j), value);
  });
  return require_monotone_as_typed<T>(entries, matrix.rows(), MatrixRole::affine_operator);
}

}  // namespace

template <Scalar T>
Prox<T> block_prox(const BlockData& block) {
  switch (block.kind) {
    case BlockKind::box:
      return prox::box<T>(box_side(block.lower, block.size, -infinity<T>()),
                          box_side(block.upper, block.size, infinity<T>()));
    case BlockKind::nonnegative:
      return prox::nonnegative<T>(block.size);
    case BlockKind::simplex:
      return prox::simplex<T>(block.size);
    case BlockKind::ball:
      return prox::ball<T>(block.size, from_rational<T>(block.parameter));
    case BlockKind::l1:
      return prox::l1<T>(block.size, from_rational<T>(block.parameter));
    case BlockKind::free:
      break;
  }
  return prox::free<T>(block.size);
}

template <Scalar T>
ProblemFile<T> build_problem(AffineData<T> data, const std::string& name) {
  constexpr Index least_sparse_size = 100;
  const Index size = data.matrix.rows;
  const Index nonzeros = std::ssize(data.matrix.values) - std::ranges::count(data.matrix.values, T(0));
  const bool sparse = data.matrix.sparse || (size >= least_sparse_size && 10 * nonzeros <= size * size);
  const Prox<T> regularizer = checked_regularizer(data, name);
  const auto make = [&](auto&& matrix) {
    const Monotonicity monotonicity = written_monotonicity(data, matrix);
    return std::make_unique<AffineProblem<T>>(std::forward<decltype(matrix)>(matrix), to_vector(data.offset),
                                              regularizer, to_vector(data.start), monotonicity);
  };

  ProblemFile<T> file;
  file.problem = at_place(data.matrix_place,
                          [&] { return sparse ? make(to_sparse<T>(data.matrix)) : make(to_dense(data.matrix)); });
  if (file.problem->nearly_monotone())
    file.notes.push_back(name + ": " + nearly_monotone_note(MatrixRole::affine_operator));
  file.kind = "affine";
  file.description = fmt::format("affine operator of dimension {}, {}", size,
                                 sparse ? fmt::format("sparse with {} entries", nonzeros) : "dense");
  if (data.game) {
    file.kind = data.game->kind;
    file.description = data.game->description;
  }
  file.x_names = std::move(data.matrix.column_names.empty() ? data.matrix.row_names : data.matrix.column_names);
  return file;
}

template Prox<double> block_prox(const BlockData&);
template Prox<BigFloat> block_prox(const BlockData&);
template ProblemFile<double> build_problem(AffineData<double>, const std::string&);
template ProblemFile<BigFloat> build_problem(AffineData<BigFloat>, const std::string&);

}  // namespace halpern::detail
