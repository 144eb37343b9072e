#include "certify/horizon/check_bound.hpp"

#include "certify/interval_matrix.hpp"
#include "halpern/parallel/interruption.hpp"

namespace halpern::detail::horizon {
namespace {

/// A quadratic form in a stage's basis.
class QuadraticForm {
 public:
  explicit QuadraticForm(int size) : size_(size), entries_(size) {}

  void add(const Interval& weight, const Combination& u, const Combination& v) {
    for (const auto& [i, first] : u.terms()) {
      const Interval factor = weight * first;
      for (const auto& [j, second] : v.terms()) entries_(i, j).add_product(factor, second, spare_);
    }
  }

  /// sign · Σ P_ij ⟨x_i, x_j⟩.
  void add(int sign, const std::vector<std::vector<BigFloat>>& lower, const std::vector<Combination>& x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        add(Interval::around(lower.at(i).at(j)) * Rational(i == j ? sign : 2 * sign), x[i], x[j]);
      }
    }
  }

  /// Whether every form within the enclosures is at least 0.
  [[nodiscard]] bool is_nonnegative() && {
    // This gives twice the symmetric matrix, which has half of a coefficient on either side of its diagonal.
    for (int i = 0; i < size_; ++i) entries_(i, i) = entries_(i, i) * Rational(2);
    return entries_.is_semidefinite();
  }

 private:
  int size_;
  IntervalMatrix entries_;  // (i, j) is the coefficient of ⟨b_i, b_j⟩
  Interval spare_;
};

class BoundChecker {
 public:
  explicit BoundChecker(const std::vector<StageMultipliers>& multipliers) : multipliers_(multipliers) {}

  /// The last stage is known only afterwards, so each is checked when the next one comes.
  void take(const Stage& stage) {
    if (waiting_) check(*waiting_, false);
    waiting_ = stage;
  }

  std::optional<Rational> finish() {
    check(*waiting_, true);
    return sound_ && sum_.is_finite() ? std::optional(sum_.upper()) : std::nullopt;
  }

 private:
  void check(const Stage& stage, bool is_last) {
    const std::size_t number = checked_++;
    if (!sound_) return;
    const StageMultipliers& own = multipliers_.at(number);
    QuadraticForm form(stage.size());
    if (number > 0) {
      std::vector<Combination> carried;
      carried.reserve(stage.carried);
      for (int i = 0; i < stage.carried; ++i) carried.push_back(Combination::unit(i));
      form.add(1, multipliers_[number - 1].passed, carried);
    }
    form.add(-1, is_last ? std::vector<std::vector<BigFloat>>{{1}} : own.passed, stage.passed);
    for (std::size_t k = 0; k < stage.constraints.size(); ++k) {
      throw_if_interrupted();
      sound_ = sound_ && own.constraints.at(k) >= 0;
      const Interval multiplier = Interval::around(own.constraints[k]);
      for (const auto& [u, v] : stage.constraints[k].products) form.add(multiplier, u, v);
      sum_ += multiplier * stage.constraints[k].bound;
    }
    std::size_t k = 0;
    for (const auto& [noise, earlier] : stage.orthogonal_pairs()) {
      form.add(Interval::around(own.orthogonal.at(k++)), Combination::unit(noise), Combination::unit(earlier));
    }
    sound_ = sound_ && std::move(form).is_nonnegative();
  }

  const std::vector<StageMultipliers>& multipliers_;
  std::optional<Stage> waiting_;
  std::size_t checked_ = 0;
  bool sound_ = true;
  Interval sum_;
};

}  // namespace

std::optional<Rational> checked_bound(const Question& question, const Layout& layout,
                                      const std::vector<StageMultipliers>& multipliers) {
  const Precision precision(enclosure_bits);
  BoundChecker checker(multipliers);
  unroll(question, layout, [&](const Stage& stage) { checker.take(stage); });
  return checker.finish();
}

}  // namespace halpern::detail::horizon
