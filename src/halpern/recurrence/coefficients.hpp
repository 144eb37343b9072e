#pragma once

#include "halpern/methods/definition.hpp"
#include "halpern/problems/batch.hpp"
#include "halpern/recurrence/recurrence.hpp"

namespace halpern::detail::recurrence {

/// The usual powers go by products and square roots, as in Schedule: those are quicker, and round alike everywhere.
template <Scalar T>
T raised(const T& base, const T& exponent) {
  if (exponent == 0.5) return sqrt(base);
  if (exponent == 0.75) return base < 0 ? sqrt(base) : T(sqrt(base * sqrt(base)));
  if (exponent == 2) return base * base;
  return pow(T(base + 0), exponent);
}

/// An operation on scalars. Unlike std::min, these keep a NaN. Adding 0 removes the sign of a zero, which exact
/// arithmetic does not have either.
template <Scalar T>
T computed(Op op, const T& left, const T& right) {
  switch (op) {
    case Op::add:
      return left + right;
    case Op::subtract:
      return left - right;
    case Op::multiply:
      return left * right;
    case Op::divide:
      return left / T(right + 0);
    case Op::negate:
      return -left;
    case Op::power:
      return raised(left, right);
    case Op::sqrt:
      return sqrt(left);
    case Op::log:
      return log(left);
    case Op::min:
      return isnan(left) || left < right ? left : right;
    default:
      return isnan(left) || left > right ? left : right;
  }
}

/// A scalar that a vector operation takes, and where.
struct Use {
  enum class As { coefficient, prox_step, batch };
  As as;
  int scalar;
  Place place;
};

/// The values of a recurrence's scalars, by node. The recurrence must outlive it.
template <Scalar T>
class Coefficients {
 public:
  /// A parameter that is not given has its default, and a constant that is not known is NaN.
  Coefficients(const Recurrence& file, const std::array<T, constant_names.size()>& constants,
               const Parameters<T>& given)
      : file_(&file), values_(file.nodes.size()) {
    // A default comes before its parameter's first use, so one pass finds all that does not vary.
    for (std::size_t id = 0; id < values_.size(); ++id) {
      const Node& node = file.nodes[id];
      if (node.varies) continue;
      if (node.op == Op::number) {
        values_[id] = from_rational<T>(file.numbers[node.index]);
      } else if (node.op == Op::constant) {
        values_[id] = constants[node.index];
      } else if (node.op == Op::parameter) {
        values_[id] = value_of(file.parameters[node.index], given);
      } else {
        compute(static_cast<int>(id));
      }
    }
    for (const NamedValue& parameter : file.parameters) {
      const T& value = parameters_[parameter.name] = value_of(parameter, given);
      if (isfinite(value)) continue;
      const std::string rule = "the parameter " + parameter.name + " must be finite";
      if (given.contains(parameter.name)) throw UndefinedStep(file.name + ": " + rule + ", but is " + brief(value));
      refuse_origin(parameter.value, "", rule);
    }
  }

  [[nodiscard]] const T& operator[](int id) const { return values_[id]; }
  [[nodiscard]] T& operator[](int id) { return values_[id]; }
  [[nodiscard]] const Parameters<T>& parameters() const { return parameters_; }

  /// For t, or an operation on scalars that have their values.
  void compute(int id, Steps t = 0) {
    const Node& node = file_->nodes[id];
    if (node.op == Op::t) {
      values_[id] = T(t);
    } else {
      values_[id] = computed<T>(node.op, values_[node.left], values_[node.right == no_node ? node.left : node.right]);
    }
  }

  /// Throws UndefinedStep unless the scalar can serve. Without a t it is one of `start`.
  void require(const Use& use, std::optional<Steps> t) const {
    const T& value = values_[use.scalar];
    const bool serves = isfinite(value) && (use.as == Use::As::coefficient || value > 0) &&
                        (use.as != Use::As::batch || value <= T(most_in_batch));
    if (!serves) refuse(use, t);
  }

  /// ⌈N⌉, where a whole N that rounding has moved up is still itself: a seed's samples must not depend on the
  /// precision.
  [[nodiscard]] Steps batch(int id) const {
    if (id == no_node) return 1;
    const double size = to_double(values_[id]);
    const double rounding = 8 * std::max(to_double(epsilon<T>()), std::numeric_limits<double>::epsilon());
    const double whole = std::round(size);
    return static_cast<Steps>(whole >= 1 && size <= whole * (1 + rounding) ? whole : std::ceil(size));
  }

 private:
  [[nodiscard]] T value_of(const NamedValue& parameter, const Parameters<T>& given) const {
    const auto found = given.find(parameter.name);
    return found == given.end() ? values_[parameter.value] : found->second;
  }

  [[noreturn]] void refuse(const Use& use, std::optional<Steps> t) const {
    const std::string when = t ? "at t = " + std::to_string(*t) + " " : "";
    const T& value = values_[use.scalar];
    if (!isfinite(value)) refuse_origin(use.scalar, when, "a coefficient must be finite");
    throw UndefinedStep(file_->at(use.place, when + (use.as == Use::As::batch ? "the batch is " : "the prox step is ") +
                                                 brief(value) + ", but must be positive" +
                                                 (use.as == Use::As::batch ? " and at most 10^9" : "")));
  }

  /// Names the operation at which the value stopped being finite.
  [[noreturn]] void refuse_origin(int id, const std::string& when, const std::string& rule) const {
    const Node* node = &file_->nodes[id];
    const auto spoilt = [&](int operand) { return operand != no_node && !isfinite(values_[operand]); };
    for (; spoilt(node->left) || spoilt(node->right); node = &file_->nodes[id]) {
      id = spoilt(node->left) ? node->left : node->right;
    }
    std::string cause = when + "this gives " + (isnan(values_[id]) ? "no real number" : brief(values_[id]));
    if (node->op == Op::divide && values_[node->right] == 0) cause = when + "this divides by 0";
    if (node->op == Op::constant) cause = std::string(constant_names[node->index]) + " is not known for this problem";
    throw UndefinedStep(file_->at(node->place, cause + ", but " + rule));
  }

  const Recurrence* file_;
  std::vector<T> values_;
  Parameters<T> parameters_;
};

/// In the order of Constant.
template <Scalar T>
std::array<T, constant_names.size()> constants_of(const MethodSetup<T>& setup) {
  const T unknown(std::numeric_limits<double>::quiet_NaN());
  const T mu = from_rational<T>(setup.mu);
  const T rho = from_rational<T>(setup.rho);
  if (!setup.oracle.problem().has_operator()) return {unknown, unknown, unknown, unknown, mu, rho};
  const Constants<T>& known = setup.constants;
  return {known.L, known.Lambda.value_or(unknown), known.B, known.sigma, mu, rho};
}

}  // namespace halpern::detail::recurrence
