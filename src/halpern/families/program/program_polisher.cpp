#include "halpern/families/program/equality_form.hpp"
#include "halpern/families/program/program_structure.hpp"
#include "halpern/families/program/scaled_program.hpp"
#include "halpern/linear/products.hpp"
#include "halpern/refine/polisher.hpp"
#include "halpern/refine/proximal_step.hpp"
#include "halpern/refine/weight.hpp"

namespace halpern::detail {
namespace {

/// The proximal point method with steps γ = length / weight and σ = length · weight. The centre is in T. Each step is
/// magnified to the size of the centre's error and solved in double, so an active set that double cannot tell apart is
/// still found.
template <Scalar T>
class ProgramPolisher final : public Polisher<T> {
 public:
  using Progress = typename Polisher<T>::Progress;

  explicit ProgramPolisher(const Program<T>& program)
      : scaled_(program, ScaledProgram<T>::Factors::powers_of_two),
        form_(scaled_.data),
        inner_(in_double(form_.matrix), in_double(form_.quadratic)),
        x_(Vector<T>::Zero(form_.cost.size())),
        y_(Vector<T>::Zero(form_.right.size())) {
    begin();
  }

  void seed(const Vector<T>& z, double weight) override {
    const Vector<T> point = scaled_.scale(z);
    const Index columns = scaled_.columns();
    const Vector<T> activities = product(scaled_.data.matrix, view(point));
    for (Index i = 0; i < y_.size(); ++i) y_[i] = point[columns + i];
    for (Index j = 0; j < x_.size(); ++j) {
      x_[j] = j < columns ? point[j] : activities[form_.slack_rows[j - columns]];
      x_[j] = std::clamp(x_[j], form_.box.lower[j], form_.box.upper[j]);
    }
    weight_ = weight;
    length_ = first_length;
    begin();
  }

  Progress step(double most_work) override {
    using enum ProximalStep::Outcome;
    const ProximalStep::Outcome outcome = inner_.iterate(most_work);
    Progress progress{.work = inner_.work(), .stuck = outcome == too_costly};
    ++iterations_;
    if (outcome == too_costly || (outcome == unfinished && iterations_ < most_iterations)) return progress;
    if (outcome == solved) {
      move_centre();
      progress.candidate = candidate();
      if (iterations_ <= few_iterations) length_ = std::min(4 * length_, longest_length);
    } else {
      length_ /= 8;
      progress.stuck = length_ < 1;
    }
    begin();
    progress.work += work_per_operation<T>() * static_cast<double>(2 * form_.matrix.nonZeros() + 20 * x_.size());
    return progress;
  }

  void transfer(StateTape& tape) override {
    tape(x_, y_, weight_, length_);
    if (tape.restoring()) begin();
    tape(iterations_);
    inner_.transfer(tape);
  }

 private:
  // A longer step gains more, but takes more Newton iterations, and its system has the condition number length².
  static constexpr double first_length = 100;
  static constexpr double longest_length = 1e6;
  static constexpr Steps few_iterations = 15;
  static constexpr Steps most_iterations = 200;

  void begin() {
    Vector<T> gradient = product(form_.quadratic, view(std::as_const(x_)));
    Vector<T> residual = form_.right;
    for_each_entry(form_.matrix, [&](Index i, Index j, const T& entry) {
      gradient[j] -= entry * y_[i];
      residual[i] -= entry * x_[j];
    });
    const T weight(weight_);
    unit_ = T(0);
    for (const T& value : residual) unit_ = std::max(unit_, abs(value));
    for (Index j = 0; j < x_.size(); ++j) {
      gradient[j] += form_.cost[j];
      const T room = gradient[j] > 0 ? x_[j] - form_.box.lower[j] : form_.box.upper[j] - x_[j];
      unit_ = std::max(unit_, std::min<T>(abs(gradient[j]) / weight, room));
    }
    if (unit_ == 0) unit_ = T(1);

    // What is larger than this is out of any step's reach, and must not overflow.
    constexpr double remote = 1e100;
    const auto magnified = [&](const T& value) { return std::clamp(to_double(value / unit_), -remote, remote); };
    const Vector<double> blank(x_.size());
    ProximalStep::Data data{blank, Vector<double>(y_.size()), blank, blank, length_ / weight_, length_ * weight_};
    for (Index i = 0; i < y_.size(); ++i) data.residual[i] = magnified(residual[i]);
    for (Index j = 0; j < x_.size(); ++j) {
      data.gradient[j] = magnified(gradient[j]);
      data.lower[j] = magnified(form_.box.lower[j] - x_[j]);
      data.upper[j] = magnified(form_.box.upper[j] - x_[j]);
    }
    inner_.begin(std::move(data));
    iterations_ = 0;
  }

  void move_centre() {
    const Vector<double> dx = inner_.x();
    for (Index j = 0; j < x_.size(); ++j) {
      x_[j] = std::clamp<T>(x_[j] + unit_ * dx[j], form_.box.lower[j], form_.box.upper[j]);
      if (dx[j] == inner_.data().lower[j]) x_[j] = form_.box.lower[j];
      if (dx[j] == inner_.data().upper[j]) x_[j] = form_.box.upper[j];
    }
    for (Index i = 0; i < y_.size(); ++i) y_[i] += unit_ * inner_.y()[i];
    weight_ = rebalanced(weight_, inner_.y().norm() / dx.norm(), 4);
  }

  /// A row keeps its multiplier only if its slack is at the bound that the sign asks for.
  [[nodiscard]] Vector<T> candidate() const {
    const Index columns = scaled_.columns();
    Vector<T> point(columns + y_.size());
    for (Index k = 0; k < point.size(); ++k) point[k] = k < columns ? x_[k] : y_[k - columns];
    for (Index j = columns; j < x_.size(); ++j) {
      T& multiplier = point[columns + form_.slack_rows[j - columns]];
      if (x_[j] != (multiplier > 0 ? form_.box.lower[j] : form_.box.upper[j])) multiplier = T(0);
    }
    return scaled_.unscale(point);
  }

  ScaledProgram<T> scaled_;
  EqualityForm<T> form_;
  ProximalStep inner_;
  Vector<T> x_;
  Vector<T> y_;
  T unit_{1};
  double weight_ = 1;
  double length_ = 1;
  Steps iterations_ = 0;
};

}  // namespace

template <Scalar T>
std::unique_ptr<Polisher<T>> program_polisher(const Program<T>& program) {
  return std::make_unique<ProgramPolisher<T>>(program);
}

template std::unique_ptr<Polisher<double>> program_polisher(const Program<double>&);
template std::unique_ptr<Polisher<BigFloat>> program_polisher(const Program<BigFloat>&);

}  // namespace halpern::detail
