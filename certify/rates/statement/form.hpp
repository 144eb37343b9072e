#pragma once

#include "certify/rates/statement/clock.hpp"

namespace halpern::detail::rates {

/// A vector, as a sum of a stage's basis vectors. The coefficients beyond the end are 0.
struct Form {
  std::vector<Laurent> coefficients{};

  static Form unit(int basis);
  [[nodiscard]] int size() const { return static_cast<int>(coefficients.size()); }
  [[nodiscard]] Laurent at(int basis) const { return basis < size() ? coefficients[basis] : Laurent(); }
};

Form operator+(Form x, const Form& y);
Form operator-(Form x, const Form& y);
Form operator*(const Laurent& factor, Form x);

/// True only if they are equal for every t.
bool is_same_vector(const Clock& clock, const Form& x, const Form& y);

/// A change of basis, which can always be undone: the old vector `changed` is the new one plus `factor` times `other`.
struct Shear {
  int changed;
  int other;
  Laurent factor;
};

/// The same vector after each of the changes in turn.
Form sheared(Form x, const std::vector<Shear>& shears);

/// constant + Σ entry(i, j) ⟨b_i, b_j⟩, as a symmetric matrix whose last row holds the constant alone.
class Quadratic {
 public:
  explicit Quadratic(int basis_size) : size_(basis_size + 1), lower_(size_ * (size_ + 1) / 2) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] const Laurent& operator()(int i, int j) const { return lower_[place(i, j)]; }
  [[nodiscard]] Laurent& operator()(int i, int j) { return lower_[place(i, j)]; }
  /// By rows.
  [[nodiscard]] const std::vector<Laurent>& lower() const { return lower_; }
  static int place(int i, int j) { return i < j ? place(j, i) : i * (i + 1) / 2 + j; }

  void add_constant(const Laurent& value) { lower_.back() += value; }
  /// weight · ⟨x, y⟩.
  void add_product(const Laurent& weight, const Form& x, const Form& y);
  void add(const Laurent& weight, const Quadratic& other);

 private:
  int size_;
  std::vector<Laurent> lower_;
};

}  // namespace halpern::detail::rates
