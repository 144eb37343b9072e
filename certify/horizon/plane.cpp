#include "certify/horizon/plane.hpp"

#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"

namespace halpern::detail::horizon {
namespace {

using Coordinates = LinearRun::Coordinates;

/// The same vectors in a basis that Gram and Schmidt make of them, so the k-th has k + 1 coordinates.
std::vector<Coordinates> compressed(std::vector<Coordinates> vectors) {
  std::vector<Coordinates> result(vectors.size());
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    Coordinates& direction = vectors[k];
    const double size = sqrt(squared_length(direction));
    result[k].emplace_back(size);
    for (auto& entry : direction) entry *= size > 0 ? 1 / size : 0;
    for (std::size_t later = k + 1; later < vectors.size(); ++later) {
      std::complex<double> share;
      for (std::size_t i = 0; i < direction.size(); ++i) share += conj(direction[i]) * vectors[later][i];
      for (std::size_t i = 0; i < direction.size(); ++i) vectors[later][i] -= share * direction[i];
      result[later].push_back(share);
    }
  }
  return result;
}

double error_on(const LinearProblem& problem, const std::vector<StageSketch>& stages) {
  LinearRun run(problem);
  for (const StageSketch& stage : stages) {
    run.enter(stage);
    run.leave(stage);
  }
  const double error = sqrt(squared_length(run.basis().front()));
  return isfinite(error) ? error : infinity<double>();
}

}  // namespace

double squared_length(const Coordinates& coordinates) {
  double sum = 0;
  for (const auto& entry : coordinates) sum += square(entry.real()) + square(entry.imag());
  return sum;
}

LinearProblems::LinearProblems(const Setting& setting, bool shares_samples, Steps steps)
    : L_(setting.L.get_d()),
      Lambda_(setting.Lambda.get_d()),
      B_(setting.B.get_d()),
      sigma_(setting.sigma.get_d()),
      D_(setting.D.get_d()),
      mu_(setting.mu.get_d()),
      rho_(setting.rho.get_d()),
      shares_samples_(shares_samples),
      unconstrained_(setting.unconstrained) {
  most_gain_ = rho_ > 0 ? std::min(L_, 1 / rho_) : L_;
  least_gain_ = std::min(most_gain_, std::max(mu_, most_gain_ / (4 * static_cast<double>(steps))));
}

int LinearProblems::octaves() const { return static_cast<int>(ceil(std::log2(most_gain_ / least_gain_))); }

LinearProblem LinearProblems::at(double gain, double turn, double curvature) const {
  const double size = most_gain_ * pow(least_gain_ / most_gain_, 1 - gain);
  const double least_cosine = std::clamp(mu_ > 0 ? std::max(mu_ / size, rho_ * size) : rho_ * size, -1.0, 1.0);
  const double room_for_B = sqrt(std::max(0.0, (Lambda_ - size) * (Lambda_ + size)));
  constexpr double stiffest = 1000;
  return {std::polar(size, turn * std::acos(least_cosine)),
          unconstrained_ ? 0 : size * (pow(stiffest * L_ / size, curvature) - 1),
          shares_samples_ ? std::min(B_, room_for_B) : B_, sigma_, D_};
}

Sketch sketch_of(const Combination& combination) {
  Sketch sketch;
  for (const auto& [basis, coefficient] : combination.terms()) sketch.emplace_back(basis, coefficient.approximate());
  return sketch;
}

StageSketch::StageSketch(const Stage& stage) {
  for (const Unknown& unknown : stage.unknowns) {
    const double scalar = unknown.kind == Unknown::Kind::noise ? 1 / sqrt(static_cast<double>(unknown.batch))
                                                               : static_cast<double>(unknown.step.approximate());
    unknowns.push_back({unknown.kind, sketch_of(unknown.from), scalar, unknown.first_of_sample});
  }
  for (const Combination& vector : stage.passed) passed.push_back(sketch_of(vector));
}

Coordinates LinearRun::value(const Sketch& sketch) const {
  Coordinates sum(dimension_);
  for (const auto& [basis, coefficient] : sketch) {
    for (std::size_t i = 0; i < basis_[basis].size(); ++i) sum[i] += coefficient * basis_[basis][i];
  }
  return sum;
}

void LinearRun::enter(const StageSketch& stage) {
  for (auto unknown = stage.unknowns.begin(); unknown != stage.unknowns.end();) {
    if (unknown->kind == Unknown::Kind::noise) {
      const auto end = std::find_if(unknown, stage.unknowns.end(), [&](const auto& other) {
        return other.kind != Unknown::Kind::noise || other.first_of_sample != unknown->first_of_sample;
      });
      add_noises({unknown, end});
      unknown = end;
      continue;
    }
    Coordinates coordinates = unknown->kind == Unknown::Kind::distance ? Coordinates{problem_.D} : value(unknown->from);
    const std::complex<double> factor = unknown->kind == Unknown::Kind::value_of_G ? problem_.slope
                                        : unknown->kind == Unknown::Kind::subgradient
                                            ? problem_.curvature / (1.0 + unknown->scalar * problem_.curvature)
                                            : 1;
    for (auto& entry : coordinates) entry *= factor;
    basis_.push_back(std::move(coordinates));
    ++unknown;
  }
}

/// A fresh sign times some vectors has their Gram matrix, and is orthogonal to all before it.
void LinearRun::add_noises(std::span<const StageSketch::Definition> noises) {
  std::vector<Coordinates> radii;
  for (const auto& noise : noises) radii.push_back(value(noise.from));
  const double scale = noises.front().scalar;
  for (const Coordinates& radius : compressed(std::move(radii))) {
    Coordinates& noise = basis_.emplace_back(dimension_);
    noise.emplace_back(scale * problem_.sigma);
    for (const auto& entry : radius) noise.push_back(scale * problem_.B * entry);
  }
  dimension_ += 1 + noises.size();
}

void LinearRun::leave(const StageSketch& stage) {
  std::vector<Coordinates> passed;
  passed.reserve(stage.passed.size());
  for (const Sketch& sketch : stage.passed) passed.push_back(value(sketch));
  basis_ = compressed(std::move(passed));
  dimension_ = std::max<std::size_t>(basis_.size(), 1);
}

void LinearRun::magnify(double factor) {
  for (Coordinates& vector : basis_) {
    for (auto& entry : vector) entry *= factor;
  }
}

WorstLinear worst_linear_problem(const LinearProblems& problems, const std::vector<StageSketch>& stages) {
  using Point = std::array<double, 3>;
  Point best{};
  double largest = -1;
  const auto offer = [&](const std::vector<Point>& points) {
    throw_if_interrupted();
    std::vector<double> errors(points.size());
    share_range(std::ssize(points), 1e4 * static_cast<double>(stages.size() * points.size()),
                [&](Index first, Index end) {
                  for (Index k = first; k < end; ++k)
                    errors[k] = error_on(problems.at(points[k][0], points[k][1], points[k][2]), stages);
                });
    for (std::size_t k = 0; k < points.size(); ++k) {
      // A plainer problem, which comes first, stays unless another is clearly worse.
      if (errors[k] > largest * (1 + 1e-5)) std::tie(largest, best) = std::pair(errors[k], points[k]);
    }
  };

  // The error can swing quickly with the gain, and a long run can afford fewer.
  constexpr std::size_t many_stages = 1000;
  const int gains = std::max(1, problems.octaves() * (stages.size() > many_stages ? 1 : 6));
  const int curvatures = problems.has_curvature() ? 2 : 0;
  for (int gain = gains; gain >= 0; --gain) {
    std::vector<Point> points;
    for (const double turn : {1.0, 0.6, 0.0}) {
      for (int curvature = 0; curvature <= curvatures; ++curvature) {
        if (curvature == 0 || turn == 1) points.push_back({static_cast<double>(gain) / gains, turn, curvature / 2.0});
      }
    }
    offer(points);
  }
  Point spacing{0.5 / gains, 0.2, curvatures * 0.125};
  for (int round = 0; round < (stages.size() > many_stages ? 6 : 16); ++round) {
    std::vector<Point> points;
    for (std::size_t axis = 0; axis < spacing.size(); ++axis) {
      for (const double sign : {-1, 1}) {
        Point point = best;
        point[axis] = std::clamp(point[axis] + sign * spacing[axis], 0.0, 1.0);
        if (point != best) points.push_back(point);
      }
      spacing[axis] *= 0.7;
    }
    offer(points);
  }
  return {problems.at(best[0], best[1], best[2]), largest};
}

}  // namespace halpern::detail::horizon
