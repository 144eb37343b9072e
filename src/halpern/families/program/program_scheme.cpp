#include "halpern/families/program/lagrangian.hpp"
#include "halpern/families/program/program_structure.hpp"
#include "halpern/families/program/scaled_program.hpp"
#include "halpern/linear/column_dots.hpp"
#include "halpern/linear/products.hpp"
#include "halpern/refine/weight.hpp"
#include "halpern/restarted/primal_dual.hpp"

namespace halpern::detail {
namespace {

/// The equilibrated program, with u = y and K = −A.
template <Scalar T>
class ProgramScheme final : public PrimalDual<T> {
 public:
  using In = std::span<const T>;
  using Out = std::span<T>;

  explicit ProgramScheme(const Program<T>& program)
      : PrimalDual<T>(program.column_count(), program.row_count()),
        scaled_(program, ScaledProgram<T>::Factors::any),
        by_column_(scaled_.data.matrix),
        by_row_(transposed(scaled_.data.matrix)),
        quadratic_(scaled_.data.quadratic) {}

  [[nodiscard]] double work() const override {
    return static_cast<double>(2 * scaled_.data.matrix.nonZeros() + scaled_.data.quadratic.nonZeros() +
                               4 * scaled_.units.size() + 100);
  }

  [[nodiscard]] Vector<T> lift(const Vector<T>& z) const override { return scaled_.scale(z); }
  [[nodiscard]] Vector<T> lower(const Vector<T>& image) const override { return scaled_.unscale(image); }

  /// Heuristic: y is about as large as the costs, and x as the right sides.
  void initialize(Epoch<T>& epoch) override {
    PrimalDual<T>::initialize(epoch);
    Vector<T> sides(scaled_.rows());
    for (Index i = 0; i < sides.size(); ++i) sides[i] = right_side(scaled_.data.rows, i);
    const double ratio = to_double(norm(scaled_.data.cost) / norm(sides));
    if (std::isnormal(ratio)) epoch.weight = usable_weight(ratio);
  }

  /// The same arithmetic in two passes over memory, unless the old iterate is still needed.
  T step(Epoch<T>& epoch, bool measure) override {
    if (measure || scaled_.data.quadratic.nonZeros() > 0) return PrimalDual<T>::step(epoch, measure);
    const Index columns = scaled_.columns();
    const std::pair<T, T> sizes = this->step_sizes(epoch);
    const In x = front(epoch.iterate, columns);
    const In u = back(epoch.iterate, scaled_.rows());
    const Out next_x = view(epoch.image).first(columns);
    const Out next_u = view(epoch.image).subspan(columns);
    by_column_.for_each(u, negated_into(next_x), [&](Index first, Index count) {
      move_columns(sizes.first, x, next_x, first, count);
      this->extrapolate(epoch, first, count);
      this->pull_to_anchor(epoch, first, count);
    });
    by_row_.for_each(this->extrapolated(), negated_into(next_u), [&](Index first, Index count) {
      move_rows(sizes.second, u, next_u, first, count);
      this->pull_to_anchor(epoch, columns + first, count);
    });
    return T(0);
  }

 private:
  static auto negated_into(Out out) {
    return [out](int line, const T& sum) { out[line] = -sum; };
  }

  void multiply(In x, Out out) override { by_row_.for_each(x, negated_into(out)); }

  void multiply_transposed(In u, Out out) override { by_column_.for_each(u, negated_into(out)); }

  void add_curvature(In x, Out out) override {
    if (scaled_.data.quadratic.nonZeros() > 0) quadratic_.for_each(x, [&](int j, const T& sum) { out[j] += sum; });
  }

  void primal_step(const T& tau, In x, In u, Out next) override {
    multiply_transposed(u, next);
    add_curvature(x, next);
    move_columns(tau, x, next, 0, scaled_.columns());
  }

  void dual_step(const T& sigma, In extrapolated, In u, Out next) override {
    multiply(extrapolated, next);
    move_rows(sigma, u, next, 0, scaled_.rows());
  }

  /// From Qx − Aᵀu in `next` to x⁺.
  void move_columns(const T& tau, In x, Out next, Index first, Index count) const {
    const ProgramData<T>& data = scaled_.data;
    auto moved = this->writable(next.subspan(first, count));
    moved = (as_vector(x.subspan(first, count)) - tau * (data.cost.segment(first, count) + moved))
                .cwiseMax(data.columns.lower.segment(first, count))
                .cwiseMin(data.columns.upper.segment(first, count));
  }

  /// From −Ax in `next`. With v = u − σAx, u⁺ is v + σ lower if that is positive, v + σ upper if that is negative, and
  /// else 0.
  void move_rows(const T& sigma, In u, Out next, Index first, Index count) const {
    const Bounds<T>& sides = scaled_.data.rows;
    const auto from = as_vector(u.subspan(first, count));
    auto moved = this->writable(next.subspan(first, count));
    moved = (from + sigma * (moved + sides.lower.segment(first, count)))
                .cwiseMax(T(0))
                .cwiseMin(from + sigma * (moved + sides.upper.segment(first, count)));
  }

  ScaledProgram<T> scaled_;
  ColumnDots<T> by_column_;
  ColumnDots<T> by_row_;
  ColumnDots<T> quadratic_;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Scheme<T>> program_scheme(const Program<T>& program) {
  return std::make_unique<ProgramScheme<T>>(program);
}

template std::unique_ptr<Scheme<double>> program_scheme(const Program<double>&);
template std::unique_ptr<Scheme<BigFloat>> program_scheme(const Program<BigFloat>&);

}  // namespace halpern::detail
