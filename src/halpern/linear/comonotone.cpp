#include "halpern/linear/comonotone.hpp"

#include <fmt/core.h>

#include "halpern/linear/entries.hpp"
#include "halpern/linear/monotone.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/scalars/require.hpp"

namespace halpern::detail {
namespace {

/// `scaled` is the matrix over `scale`.
template <class InDouble>
void require_scaled_comonotone(const InDouble& scaled, const BigFloat& scale, const Rational& rho) {
  const InDouble gram = scaled.transpose() * scaled;
  // The condition is that M − rho MᵀM is monotone.
  const auto suffices = [&](double size) { return is_monotone(InDouble(scaled + size * gram)); };
  constexpr double largest = 1e12;
  double too_small = std::clamp(to_double(BigFloat(Rational(-rho)) * scale) * (1 + 1e-9), 1e-300, largest);
  if (suffices(too_small)) return;

  const std::string fault = "the operator is not comonotone with rho = " + brief(BigFloat(rho));
  double enough = largest;
  if (!suffices(enough)) throw InputError(fault + ", nor with any other");
  while (enough > 1.0001 * too_small) {
    throw_if_interrupted();
    const double middle = sqrt(too_small) * sqrt(enough);
    (suffices(middle) ? enough : too_small) = middle;
  }
  throw InputError(fmt::format("{}, but is with {}", fault, to_string(-enough / scale, 4, Rounding::down)));
}

}  // namespace

template <class AnyMatrix>
void require_comonotone(const AnyMatrix& matrix, const Rational& rho) {
  using T = typename AnyMatrix::Scalar;
  const T scale = entry_scale(matrix);
  if (!isfinite(scale)) return;  // the problem then names the entry
  if constexpr (std::same_as<AnyMatrix, Matrix<T>>) {
    require_scaled_comonotone(scaled_copy(matrix, scale), scale, rho);
  } else {
    Entries<double> entries;
    for_each_entry(matrix,
                   [&](Index i, Index j, const T& value) { entries.emplace_back(i, j, to_double(value / scale)); });
    require_scaled_comonotone(assemble(matrix.rows(), matrix.cols(), entries), scale, rho);
  }
}

#define HALPERN_INSTANTIATE_COMONOTONE(T)                              \
  template void require_comonotone(const Matrix<T>&, const Rational&); \
  template void require_comonotone(const SparseMatrix<T>&, const Rational&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_COMONOTONE)

}  // namespace halpern::detail
