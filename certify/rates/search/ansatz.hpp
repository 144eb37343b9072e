#pragma once

#include "certify/rates/search/model.hpp"

namespace halpern::detail::rates {

/// The weight of the error, which is 1 in a proof; and the square of the constant.
inline constexpr int weight_unknown = 0;
inline constexpr int constant_unknown = 1;

/// unknown · factor · s^shift · form.
struct Column {
  int unknown;
  const Quadratic* form;
  int shift = 0;
  Rational factor = 1;
};

/// A fact's multiplier: Σ unknown(first + j) · s^(power + j), over j < count.
struct Multiplier {
  int first, count, power;
  bool has_sign;
  int leading = 0;  ///< the coefficients before this one are 0
};

/// An Argument with unknown numbers: the sum of the columns must be semidefinite.
struct Condition {
  const StageForms* stage;
  std::optional<Steps> t;  ///< none in the tail
  std::vector<Laurent> of_invariants{};
  std::vector<Column> columns{};
  std::vector<Multiplier> multipliers{};
  /// In the tail, the power of s with which each diagonal entry starts; none for a row of zeros.
  std::vector<std::optional<int>> orders{};

  [[nodiscard]] int size() const { return stage->before.front().size(); }
};

/// A proof with unknown numbers. Invariant i obeys V_i(t + 1) ≤ (1 − κ_i u) V_i(t) + κ_i u V_(i+1)(t), where the one
/// after the last is 0, and the first bounds the error. The model must outlive it.
struct Ansatz {
  /// It has only the tail, which begins at `tail_from`.
  Ansatz(const Model& of, std::vector<Rational> rates, Steps tail_from);
  void add_head();

  /// The proof for these values of the unknowns, but for its Bernstein degree.
  [[nodiscard]] RateProof proof(const std::vector<Rational>& values) const;

  const Model* model;
  std::vector<Rational> kappas;
  Steps first_of_tail;
  Rational reach;
  std::vector<double> scales;  ///< the size that each unknown is expected to have
  /// From the tail back to t = 1, the steps and then the output; last, the starts.
  std::vector<Condition> conditions{};

 private:
  [[nodiscard]] int powers_at(Steps t) const { return t < first_of_tail ? 1 : model->outline.degree + 1; }
  [[nodiscard]] int unknown_of(Steps t, std::size_t invariant, int term) const;
  void add_invariants(Steps t);
  void add_before(Condition& condition, Steps t) const;
  void add_after(Condition& condition, Steps t, std::size_t invariant) const;
  void add_condition(Condition condition, Steps t);
  void add_moment(Steps t);

  std::map<Steps, int> first_invariant_unknown_;
};

}  // namespace halpern::detail::rates
