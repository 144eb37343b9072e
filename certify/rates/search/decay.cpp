#include "certify/rates/search/decay.hpp"

#include <fmt/core.h>

#include <numbers>

#include "certify/horizon/plane.hpp"
#include "certify/rates/search/floating.hpp"
#include "halpern/parallel/interruption.hpp"
#include "halpern/parallel/team.hpp"

namespace halpern::detail::rates {
namespace {

constexpr int strides_per_octave = 4;
/// Beyond this, rounding would show beside a coefficient of 1/t.
constexpr Steps longest_run = Steps{1} << 34;
constexpr std::size_t epoch = std::size_t{2} * strides_per_octave;
constexpr std::size_t between_epochs = 2 * epoch;

struct PlaneProblem {
  std::complex<double> slope;
  bool fixes_second;
};

std::vector<PlaneProblem> plane_problems(const Setting& setting) {
  const horizon::LinearProblems linear(setting, false, longest_run / 4);
  std::vector<PlaneProblem> problems;
  const int gains = std::max(linear.octaves(), 1);
  for (int gain = gains; gain >= 0; --gain) {
    for (const double turn : {1.0, 0.5, 0.0}) {
      const std::complex<double> slope = linear.at(static_cast<double>(gain) / gains, turn, 0).slope;
      if (turn != 0.5) problems.push_back({slope, false});
      if (turn != 0 && !setting.unconstrained && gain > gains - 4) problems.push_back({slope, true});
    }
  }
  return problems;
}

/// x ← A x + a noise whose covariance is Q, on both coordinates of each vector.
struct Transition {
  Matrix<double> A, Q;

  [[nodiscard]] Matrix<double> covariance_after(const Matrix<double>& covariance) const {
    const Matrix<double> half = A * covariance;
    return half * Matrix<double>(A.transpose()) + Q;
  }
};

/// A stage at one t, for z* = G(z*) = 0.
class NumericStage {
 public:
  NumericStage(const Stage& stage, const std::vector<Form>& passed, const Instant& now) : stage_(&stage) {
    const auto add = [&](const Form& form) {
      Vector<double>& weights = forms_.emplace_back(Vector<double>::Zero(stage.size()));
      for (int basis = first_slot; basis < form.size(); ++basis) weights[basis] = now(form.coefficients[basis]);
    };
    for (const Unknown& unknown : stage.unknowns) {
      add(unknown.at);
      scalars_.push_back(now(unknown.scalar));
    }
    std::ranges::for_each(passed, add);
  }

  [[nodiscard]] Transition on(const PlaneProblem& problem, double noise) const {
    const Index inputs = 2 * Index{stage_->carried - first_slot}, unknowns = std::ssize(scalars_);
    // Each basis vector's two coordinates, by the inputs and then the samples.
    Matrix<double> x = Matrix<double>::Zero(inputs + 2 * unknowns, stage_->size()), y = x;
    for (Index k = 0; k < inputs / 2; ++k) x(2 * k, first_slot + k) = y(2 * k + 1, first_slot + k) = 1;
    for (Index k = 0; k < unknowns; ++k) {
      const Unknown& unknown = stage_->unknowns[k];
      const Index basis = stage_->carried + k;
      const Vector<double> at_x = x * forms_[k], at_y = y * forms_[k];
      if (unknown.kind == Unknown::Kind::value_of_G) {
        x.col(basis) = problem.slope.real() * at_x - problem.slope.imag() * at_y;
        y.col(basis) = problem.slope.imag() * at_x + problem.slope.real() * at_y;
      } else if (unknown.kind == Unknown::Kind::noise) {
        const Index sample = inputs + 2 * Index{unknown.first_of_sample - stage_->carried};
        x(sample, basis) = y(sample + 1, basis) = noise / sqrt(2 * std::max(scalars_[k], 1.0));
      } else if (problem.fixes_second) {
        y.col(basis) = at_y / scalars_[k];
      }
    }
    Matrix<double> outputs(2 * (std::ssize(forms_) - unknowns), x.rows());
    for (Index k = 0; k < outputs.rows(); ++k) outputs.row(k) = (k % 2 == 0 ? x : y) * forms_[unknowns + k / 2];
    const Matrix<double> samples = outputs.rightCols(2 * unknowns);
    return {outputs.leftCols(inputs), samples * Matrix<double>(samples.transpose())};
  }

 private:
  const Stage* stage_;
  std::vector<Vector<double>> forms_;  // the unknowns' arguments, and then what is passed
  std::vector<double> scalars_;
};

LongRuns::Moments moments_of(const Vector<double>& mean, const Matrix<double>& covariance) {
  const Index count = mean.size() / 2;
  LongRuns::Moments moments{Matrix<double>(count, 2), Matrix<double>(count, count)};
  for (Index i = 0; i < count; ++i) {
    moments.mean.row(i) << mean[2 * i], mean[2 * i + 1];
    for (Index j = 0; j < count; ++j) moments.noise(i, j) = covariance(2 * i, 2 * j) + covariance(2 * i + 1, 2 * j + 1);
  }
  return moments;
}

}  // namespace

double usual_noise(const Setting& setting) {
  const double noise = Rational(setting.sigma + setting.B * setting.D).get_d();
  return noise > 0 ? std::max(noise, Rational(setting.L * setting.D).get_d() / 30) : 0;
}

/// A stride of many steps has the coefficients of its middle, and is made by squaring.
LongRuns::LongRuns(const TimedMethod& method, const Setting& simulated, const Carried& carried, bool tangent)
    : method_(&method), simulated_(simulated), slots_(carried.layout().slots) {
  const Layout& layout = carried.layout();
  const Stage first = first_stage(method, static_cast<int>(layout.state.runs.size()), layout.evaluated);
  const Stage step = step_stage(method, layout);
  const Stage output = output_stage(method, layout, tangent);
  const std::vector<Form> passed = carried.passed(step);
  std::vector<Form> observed;
  observed.reserve(slots_ + 1);
  for (int slot = 0; slot < slots_; ++slot) observed.push_back(Form::unit(first_slot + slot));
  observed.push_back(output.error);

  const Instant start(method.clock, 0);
  std::vector<NumericStage> strides{{first, carried.passed(first), start}};
  for (times_ = {1}; times_.back() < longest_run;) {
    const Steps t = times_.back();
    const Steps length = std::max<Steps>(1, static_cast<Steps>(std::bit_floor<std::uint64_t>(t)) / strides_per_octave);
    strides.emplace_back(step, passed, Instant(method.clock, static_cast<double>(2 * t + length - 1) / 2));
    times_.push_back(t + length);
  }

  const Setting& setting = method.setting;
  const double noise = usual_noise(setting);
  const NumericStage observation(output, observed, start);
  const std::vector<PlaneProblem> problems = plane_problems(simulated);
  runs_.resize(problems.size());
  const auto run = [&](Index k) {
    const Transition observe = observation.on(problems[k], 0);
    Vector<double> mean = Vector<double>::Unit(2, 0) * setting.D.get_d();
    Matrix<double> covariance = Matrix<double>::Zero(2, 2);
    for (std::size_t n = 0; n < strides.size(); ++n) {
      Transition stride = strides[n].on(problems[k], noise);
      for (Steps length = n == 0 ? 1 : times_[n] - times_[n - 1]; length > 1; length /= 2)
        stride = {stride.A * stride.A, noise > 0 ? stride.covariance_after(stride.Q) : stride.Q};
      mean = stride.A * mean;
      covariance = stride.covariance_after(covariance);
      runs_[k].push_back(moments_of(observe.A * mean, observe.covariance_after(covariance)));
    }
  };
  share_range(std::ssize(problems), 1e8, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) run(k);
  });
  throw_if_interrupted();
}

Vector<double> LongRuns::dense(const Row& sum_of_slots) const {
  Vector<double> weights = Vector<double>::Zero(slots_ + 1);
  for (const auto& [slot, weight] : sum_of_slots) weights[slot] = weight.get_d();
  return weights;
}

/// What rounding could have made counts as 0.
double LongRuns::largest_square(const Vector<double>& weights, std::size_t first, std::size_t end) const {
  double largest = 0;
  for (const std::vector<Moments>& run : runs_) {
    for (const auto& [mean, noise] : std::span(run).subspan(first, end - first)) {
      double of_noise = 0, noise_scale = 0, x = 0, y = 0, mean_scale = 0;
      for (Index i = 0; i <= slots_; ++i) {
        if (weights[i] == 0) continue;
        x += weights[i] * mean(i, 0);
        y += weights[i] * mean(i, 1);
        mean_scale += square(weights[i]) * mean.row(i).squaredNorm();
        of_noise += weights[i] * noise.col(i).dot(weights);
        noise_scale += square(weights[i]) * noise(i, i);
      }
      const double of_mean = x * x + y * y;
      if (!isfinite(of_mean + of_noise)) return infinity<double>();
      largest = std::max(
          largest, (of_mean > 1e-26 * mean_scale ? of_mean : 0) + (of_noise > 1e-13 * noise_scale ? of_noise : 0));
    }
  }
  return largest;
}

Decay LongRuns::decay_of(const Vector<double>& weights) const {
  const Clock& clock = method_->clock;
  const auto s_at = [&](std::size_t n) { return Instant(clock, static_cast<double>(times_[n])).s(); };
  const std::size_t late = times_.size() - epoch, early = late - between_epochs;
  const double before = largest_square(weights, early, early + epoch);
  const double after = largest_square(weights, late, late + epoch);
  const int most = 2 * clock.degree;
  if (!isfinite(before + after)) return {-most, infinity<double>()};
  const double start = largest_square(weights, 0, epoch);
  const double order = after <= 1e-28 * start ? most : log(before / after) / log(s_at(early) / s_at(late));
  // A transient or a logarithm makes the order look a little low.
  Decay decay{static_cast<int>(std::clamp<double>(floor(order + 0.25), -most, most))};
  for (std::size_t n = epoch; n < late; n += epoch)
    decay.size = std::max(decay.size, sqrt(largest_square(weights, n, n + 2) / pow(s_at(n), decay.order)));
  return decay;
}

Decay LongRuns::of_error() const { return decay_of(Vector<double>::Unit(slots_ + 1, slots_)); }

std::string LongRuns::slowest_problem() const {
  const auto last_error = [&](const std::vector<Moments>& run) {
    const double error = run.back().mean.row(slots_).squaredNorm() + run.back().noise(slots_, slots_);
    return isfinite(error) ? error : infinity<double>();
  };
  const auto slowest = std::ranges::max_element(runs_, {}, last_error) - runs_.begin();
  const auto [slope, fixes_second] = plane_problems(simulated_)[slowest];
  return fmt::format("G = {:.6g} times a plane rotation through {:.6g} degrees, with {}", abs(slope),
                     arg(slope) * 180 / std::numbers::pi, fixes_second ? "z held to a line" : "r = 0");
}

Decay LongRuns::of(const Row& sum_of_slots) const { return decay_of(dense(sum_of_slots)); }

std::vector<Row> LongRuns::fastest_slots(const Carried& carried) const {
  std::vector<Row> sums(slots_);
  for (int slot = 0; slot < slots_; ++slot) sums[slot][slot] = 1;
  const auto at_end = [&](const Vector<double>& weights) {
    return largest_square(weights, times_.size() - 1, times_.size());
  };
  const std::vector<Row>& items = carried.items();
  for (std::size_t i = 0; i < items.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      // The ratio that takes most of one out of the other, at the end.
      const Vector<double> x = dense(items[j]), y = dense(items[i]);
      const double whole = at_end(x);
      const double size = sqrt(whole / at_end(y));
      const Rational ratio = isfinite(size) && abs(size - 1) > 0.05 ? recognised(size, *method_, 3e-3).value_or(1) : 1;
      for (const int sign : {1, -1}) {
        Row sum = items[j];
        add_multiple(sum, sign * ratio, items[i]);
        if (at_end(dense(sum)) < whole / 3) sums.push_back(std::move(sum));
      }
    }
  }
  std::vector<std::pair<int, std::size_t>> ranks;
  ranks.reserve(sums.size());
  for (std::size_t k = 0; k < sums.size(); ++k) ranks.emplace_back(-of(sums[k]).order, k);
  std::ranges::sort(ranks);
  std::vector<Row> ranked, fastest;
  for (const auto& [rank, k] : ranks) ranked.push_back(sums[k]);
  const std::vector<std::optional<Row>> weights = dependencies(ranked);
  for (std::size_t k = 0; k < ranked.size(); ++k) {
    if (!weights[k]) fastest.push_back(ranked[k]);
  }
  return fastest;
}

}  // namespace halpern::detail::rates
