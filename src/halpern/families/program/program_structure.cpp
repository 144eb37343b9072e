#include "halpern/families/program/program_structure.hpp"

#include "halpern/families/program/program_errors.hpp"
#include "halpern/families/program/rays.hpp"

namespace halpern::detail {
namespace {

template <Scalar T>
class ProgramRays final : public RayFinder<T> {
 public:
  explicit ProgramRays(const Program<T>& program) : scaled_(program, ScaledProgram<T>::Factors::powers_of_two) {}

  RayFinding<T> search(const Vector<T>& drift, const Vector<T>& z) override {
    RayFinding<T> first = farkas_.examine(drift, z);
    if (first.ray.size() > 0) return first;
    RayFinding<T> second = improving_.examine(drift, z);
    second.work += first.work;
    return second;
  }

  RayFinding<T> check(const Vector<T>& direction) override {
    RayFinding<T> first = farkas_.check(direction);
    return first.ray.size() > 0 ? first : improving_.check(direction);
  }

 private:
  ScaledProgram<T> scaled_;
  RaySearch<T> farkas_{scaled_, RayKind::farkas};
  RaySearch<T> improving_{scaled_, RayKind::improving};
};

template <Scalar T>
class ProgramStructure final : public Structure<T> {
 public:
  explicit ProgramStructure(const Program<T>& problem) : Structure<T>(problem), problem_(problem) {}

  [[nodiscard]] typename Structure<T>::Profile profile() const override {
    const ProgramData<T>& data = problem_.data();
    // The polisher converges from any seed, and on a small program it is the first to finish. Modelling tools write
    // twelve digits.
    return {.variables = static_cast<double>(problem_.column_count()),
            .entries = static_cast<double>(data.matrix.nonZeros() + data.quadratic.nonZeros()),
            .polisher_share = 3,
            .lagging_part = 1.0 / 16,
            .drifts = true,
            .infeasible_margin = 1e-11};
  }
  [[nodiscard]] std::unique_ptr<Scheme<T>> scheme(const T& /*L*/, bool /*tuned*/) const override {
    return program_scheme(problem_);
  }
  [[nodiscard]] std::unique_ptr<Polisher<T>> polisher() const override { return program_polisher(problem_); }
  [[nodiscard]] std::unique_ptr<CentralPath> central_path() const override {
    if constexpr (std::same_as<T, double>) return program_path(problem_);
    return nullptr;
  }
  [[nodiscard]] std::unique_ptr<RayFinder<T>> ray_finder() const override {
    return std::make_unique<ProgramRays<T>>(problem_);
  }
  [[nodiscard]] std::optional<T> error_floor(const Vector<T>& z) const override {
    return program_error_floor(problem_, z);
  }

  [[nodiscard]] std::unique_ptr<Problem<T>> constraints() const override {
    const ProgramData<T>& data = problem_.data();
    return std::make_unique<Program<T>>(ProgramData<T>{
        Vector<T>::Zero(data.cost.size()), data.matrix, data.rows, data.columns, {}, T(0), data.maximize});
  }

  [[nodiscard]] std::optional<Complementarity> complementarity() const override {
    if constexpr (std::same_as<T, BigFloat>) {
      const ProgramData<T>& data = problem_.data();
      const Index columns = problem_.column_count();
      const T s(problem_.sign());
      Complementarity form{{}, Vector<T>::Zero(problem_.size())};
      for_each_entry(data.quadratic,
                     [&](Index i, Index j, const T& entry) { form.matrix.emplace_back(i, j, s * entry); });
      for_each_entry(data.matrix, [&](Index i, Index j, const T& entry) {
        form.matrix.emplace_back(columns + i, j, s * entry);
        form.matrix.emplace_back(j, columns + i, -s * entry);
      });
      for (Index j = 0; j < columns; ++j) {
        form.offset[j] = s * data.cost[j];
        form.pairs.push_back({data.columns.lower[j], data.columns.upper[j]});
      }
      for (Index i = 0; i < problem_.row_count(); ++i) {
        const T first = s * data.rows.lower[i];
        const T second = s * data.rows.upper[i];
        form.pairs.push_back({std::min(first, second), std::max(first, second), true});
      }
      return form;
    }
    return std::nullopt;
  }

 private:
  const Program<T>& problem_;
};

}  // namespace

template <Scalar T>
std::shared_ptr<const Structure<T>> program_structure(const Program<T>& problem) {
  return std::make_shared<const ProgramStructure<T>>(problem);
}

template std::shared_ptr<const Structure<double>> program_structure(const Program<double>&);
template std::shared_ptr<const Structure<BigFloat>> program_structure(const Program<BigFloat>&);

}  // namespace halpern::detail
