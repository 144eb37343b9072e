#include "certify/horizon/scaled_program.hpp"

#include <numeric>

namespace halpern::detail::horizon {
namespace {

using Row = std::vector<long double>;

/// No vector is taken to be smaller than this, nor to differ from those before it by less than this share of itself.
constexpr double least_size = 1e-100;
constexpr double least_share = 1e-7;

long double length_of(const Row& row) {
  long double sum = 0;
  for (const long double entry : row) sum += entry * entry;
  return sqrt(sum);
}

template <class Lower>
Lower inverse_of(const Lower& lower) {
  Lower inverse(lower.rows(), lower.rows());
  for (Index j = 0; j < lower.rows(); ++j) {
    for (Index i = 0; i < lower.rows(); ++i) {
      long double rest = i == j ? 1 : 0;
      for (Index k = j; k < i; ++k) rest -= lower(i, k) * inverse(k, j);
      inverse(i, j) = rest / lower(i, i);
    }
  }
  return inverse;
}

}  // namespace

class ScaledProgram::Builder {
 public:
  Builder(const Question& question, const Layout& layout, ScaledProgram& program)
      : setting_(assumed_in(layout, question.setting)), program_(program) {
    const LinearProblems problems(setting_, question.file->shares_samples(), question.steps);
    const int gains = (problems.octaves() + 1) / 2;
    for (int k = 0; k <= gains; ++k) {
      const double gain = gains == 0 ? 1 : static_cast<double>(k) / gains;
      runs_.emplace_back(problems.at(gain, 1, 0));
      runs_.emplace_back(problems.at(gain, 0, 0));
      if (!problems.has_curvature()) continue;
      runs_.emplace_back(problems.at(gain, 1, 0.2));
      // G and s may each stay large while their sum is small, which no quadratic r shows. A skew ∂r does, but breaks
      // the cycles.
      if (layout.cycles) continue;
      LinearProblem opposed = problems.at(1, 1, 0);
      opposed.curvature = {0, abs(problems.at(gain, 1, 0).slope) - opposed.slope.imag()};
      runs_.emplace_back(opposed);
    }
    if (problems.has_curvature()) runs_.emplace_back(problems.at(1, 1, 0.6));
  }

  void add(const Stage& stage, double inflation) {
    const StageSketch sketch(stage);
    for (LinearRun& run : runs_) run.enter(sketch);
    inflation_ = inflation;
    choose_basis(stage);
    for (LinearRun& run : runs_) run.leave(sketch);
    keep_runs_in_range();

    std::vector<Row> passed;
    passed.reserve(stage.passed.size());
    for (const Combination& vector : stage.passed) passed.push_back(in_basis(vector));
    carried_ = next_basis(passed, stage.carried);
    Scaling& scaling = program_.scalings_.emplace_back(Scaling{{}, inverse_of(carried_), {}});
    std::vector<Row> vectors(passed.size(), Row(stage.size()));
    for (Index i = 0; i < std::ssize(passed); ++i) {
      for (Index j = 0; j <= i; ++j) {
        for (int k = 0; k < stage.size(); ++k) vectors[i][k] += scaling.passed(i, j) * passed[j][k];
      }
    }

    semidefinite::Block& block = program_.blocks_.emplace_back();
    block.passed = static_cast<int>(passed.size());
    for (const Constraint& constraint : stage.constraints) {
      scaling.constraint_sizes.push_back(add_inequality(constraint, block, vectors));
    }
    for (const auto& [noise, earlier] : stage.orthogonal_pairs()) block.zeros.push_back({noise, earlier});
    if (!block.zeros.empty()) scaling.inverse_basis = inverse_of(basis_);
    block.vectors.resize(stage.size(), std::ssize(vectors));
    for (Index j = 0; j < block.vectors.cols(); ++j) std::ranges::copy(vectors[j], block.vectors.col(j).data());
    if (stage.size() == 0) {
      // Nothing has moved from the solution yet. The solver needs something to bound, which no other block sees.
      block.vectors.setZero(1, block.passed);
      block.inequalities = {{{{0, 0}}, 0}};
    }
    if (!all_finite(block.vectors)) throw Unprovable("the method's vectors grow beyond the range of a double");
  }

 private:
  /// Once every vector has fallen by so much, a bound need not follow further. The runs stay there, and X falls.
  void keep_runs_in_range() {
    constexpr double least_of_peak = 1e-30;
    double share = 0;
    peaks_.resize(runs_.front().basis().size());
    for (std::size_t i = 0; i < peaks_.size(); ++i) {
      double size = 0;
      for (const LinearRun& run : runs_) size = std::max(size, sqrt(squared_length(run.basis()[i])));
      peaks_[i] = std::max(peaks_[i], size);
      if (size > 0) share = std::max(share, size / peaks_[i]);
    }
    if (share == 0 || share >= least_of_peak) return;
    for (LinearRun& run : runs_) run.magnify(least_of_peak / share);
  }

  /// The largest over the runs.
  [[nodiscard]] double size_of(const Combination& vector) const {
    const Sketch sketch = sketch_of(vector);
    double largest = 0;
    for (const LinearRun& run : runs_) largest = std::max(largest, squared_length(run.value(sketch)));
    return inflation_ * sqrt(largest);
  }

  [[nodiscard]] Row in_basis(const Combination& vector) const {
    Row row(basis_.cols());
    for (const auto& [basis, coefficient] : vector.terms()) {
      const long double factor = coefficient.approximate();
      for (int k = 0; k <= basis; ++k) row[k] += factor * basis_(basis, k);
    }
    return row;
  }

  /// The value at the nearest known point, and how far the unknown can be from it.
  [[nodiscard]] std::pair<Combination, double> nearest(const Stage& stage, const Unknown& unknown) const {
    const bool of_G = unknown.kind == Unknown::Kind::value_of_G;
    const double slope = of_G ? setting_.L.get_d() : 1 / static_cast<double>(unknown.step.approximate());
    std::pair<Combination, double> best{{}, infinity<double>()};
    for (const auto& [point, value] : std::span(of_G ? stage.of_G : stage.of_r).first(unknown.known)) {
      const double reach = slope * size_of(unknown.from - (of_G ? point : point + unknown.step * value));
      if (reach < best.second) best = {value, reach};
    }
    return {best.first, std::max(best.second, least_share * slope * size_of(unknown.from))};
  }

  /// A noise is measured from its sample's previous one alone, which keeps the orthogonal pairs.
  [[nodiscard]] std::pair<Combination, double> noise_scale(const Stage& stage, int j) const {
    const Unknown& noise = stage.unknowns[j - stage.carried];
    const double root = sqrt(static_cast<double>(noise.batch));
    const double size = hypot(inflation_ * setting_.sigma.get_d(), setting_.B.get_d() * size_of(noise.from)) / root;
    if (j == noise.first_of_sample) return {{}, size};
    const double apart = setting_.Lambda.get_d() * size_of(noise.move) / root;
    return {Combination::unit(j - 1), std::clamp(apart, least_share * size, 2 * size)};
  }

  void choose_basis(const Stage& stage) {
    basis_.setZero(stage.size(), stage.size());
    for (int i = 0; i < stage.carried; ++i) {
      for (int j = 0; j <= i; ++j) basis_(i, j) = carried_(i, j);
    }
    for (int j = stage.carried; j < stage.size(); ++j) {
      const Unknown& unknown = stage.unknowns[j - stage.carried];
      const auto [centre, size] = unknown.kind == Unknown::Kind::distance ? std::pair(Combination(), setting_.D.get_d())
                                  : unknown.kind == Unknown::Kind::noise  ? noise_scale(stage, j)
                                                                          : nearest(stage, unknown);
      const Row row = in_basis(centre);
      for (int k = 0; k < j; ++k) basis_(j, k) = row[k];
      basis_(j, j) = std::max(size, least_size);
    }
  }

  /// A triangular factor of the passed vectors' likely Gram matrix: what the linear runs give, and what the stage's
  /// unknowns can add that no linear problem shows.
  [[nodiscard]] Wide next_basis(const std::vector<Row>& passed, int carried) const {
    constexpr double weight_of_unknowns = 0.3;
    const double weight_of_run = inflation_ * 2 / sqrt(static_cast<double>(runs_.size()));
    const Index count = std::ssize(passed);
    std::vector<Row> rows(count);
    for (Index i = 0; i < count; ++i) {
      for (const LinearRun& run : runs_) {
        for (Index k = 0; k < count; ++k) {
          const std::complex<double> entry = k <= i ? weight_of_run * run.basis()[i][k] : 0;
          rows[i].insert(rows[i].end(), {entry.real(), entry.imag()});
        }
      }
      for (std::size_t k = carried; k < passed[i].size(); ++k) rows[i].push_back(weight_of_unknowns * passed[i][k]);
    }
    Wide factor;
    factor.setZero(count, count);
    for (Index i = 0; i < count; ++i) {
      const long double whole = length_of(rows[i]);
      for (Index j = 0; j < i; ++j) {
        factor(i, j) = std::inner_product(rows[i].begin(), rows[i].end(), rows[j].begin(), 0.0L);
        for (std::size_t k = 0; k < rows[i].size(); ++k) rows[i][k] -= factor(i, j) * rows[j][k];
      }
      factor(i, i) = std::max({length_of(rows[i]), least_share * whole, static_cast<long double>(least_size)});
      for (long double& entry : rows[i]) entry /= factor(i, i);
    }
    return factor;
  }

  /// Gives what it was divided by.
  long double add_inequality(const Constraint& constraint, semidefinite::Block& block,
                             std::vector<Row>& vectors) const {
    const std::size_t first = vectors.size();
    semidefinite::Inequality& inequality = block.inequalities.emplace_back();
    long double size = 0;
    for (const auto& [u, v] : constraint.products) {
      const auto index = static_cast<int>(basis_.rows() + std::ssize(vectors));
      inequality.products.push_back({index, index + 1});
      vectors.insert(vectors.end(), {in_basis(u), in_basis(v)});
      size += length_of(vectors.back()) * length_of(vectors[vectors.size() - 2]);
    }
    if (!(size > 0)) size = 1;
    for (std::size_t k = first; k < vectors.size(); k += 2) {
      const long double length = length_of(vectors[k]);
      for (long double& entry : vectors[k]) entry = length > 0 ? entry / length : 0;
      for (long double& entry : vectors[k + 1]) entry *= length / size;
    }
    inequality.bound = static_cast<double>(constraint.bound.get_d() / size);
    return size;
  }

  Setting setting_;
  ScaledProgram& program_;
  std::vector<LinearRun> runs_;
  std::vector<double> peaks_;  // of each passed vector
  double inflation_ = 1;
  Wide carried_;  // the carried vectors in the scaled basis, by rows
  Wide basis_;    // the same for all of the stage's
};

ScaledProgram::ScaledProgram(const Question& question, const Layout& layout, const std::vector<double>& inflation) {
  const Precision precision(enclosure_bits);
  Builder builder(question, layout, *this);
  unroll(question, layout,
         [&](const Stage& stage) { builder.add(stage, inflation.empty() ? 1 : inflation[blocks_.size()]); });
}

std::vector<StageMultipliers> ScaledProgram::in_stages_terms(const semidefinite::Solution& solution) const {
  const Precision precision(enclosure_bits);
  const auto big = [](long double value) {
    BigFloat number;
    mpfr_set_ld(number.get(), value, MPFR_RNDN);
    return number;
  };
  const long double squared_unit = square(1 / scalings_.back().passed(0, 0));
  std::vector<StageMultipliers> all;
  for (std::size_t s = 0; s < blocks_.size(); ++s) {
    const Scaling& scaling = scalings_[s];
    const semidefinite::BlockMultipliers& found = solution.multipliers[s];
    StageMultipliers& own = all.emplace_back();
    for (Index k = 0; k < std::ssize(scaling.constraint_sizes); ++k) {
      own.constraints.push_back(big(squared_unit * found.inequalities[k] / scaling.constraint_sizes[k]));
    }

    // A scaled noise is a sum of its own sample's, and an earlier scaled vector a sum of earlier ones.
    const std::vector<semidefinite::Product>& zeros = blocks_[s].zeros;
    const Wide& inverse = scaling.inverse_basis;
    Wide half_way;
    half_way.setZero(inverse.rows(), inverse.rows());
    for (Index k = 0; k < std::ssize(zeros); ++k) {
      for (int i = 0; i <= zeros[k].right; ++i)
        half_way(zeros[k].left, i) += found.zeros[k] * inverse(zeros[k].right, i);
    }
    for (const auto& [noise, earlier] : zeros) {
      long double sum = 0;
      for (Index j = noise; j < inverse.rows(); ++j) sum += inverse(j, noise) * half_way(j, earlier);
      own.orthogonal.push_back(big(squared_unit * sum));
    }

    // Wᵀ P W has the square of W's condition, and so needs more bits.
    const Index count = scaling.passed.rows();
    std::vector<std::vector<BigFloat>> W(count);
    std::vector<std::vector<BigFloat>> PW(count, std::vector<BigFloat>(count));
    for (Index k = 0; k < count; ++k) {
      for (Index j = 0; j <= k; ++j) W[k].push_back(big(scaling.passed(k, j)));
      for (Index i = 0; i < count; ++i) {
        const BigFloat entry = big(squared_unit) * found.passed(i, k);
        for (Index j = 0; j <= k; ++j) PW[i][j] += entry * W[k][j];
      }
    }
    for (Index i = 0; i < count; ++i) {
      own.passed.emplace_back(i + 1);
      for (Index j = 0; j <= i; ++j) {
        for (Index k = i; k < count; ++k) own.passed[i][j] += W[k][i] * PW[k][j];
      }
    }
  }
  return all;
}

}  // namespace halpern::detail::horizon
