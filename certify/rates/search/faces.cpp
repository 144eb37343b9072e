#include "certify/rates/search/faces.hpp"

#include "halpern/semidefinite/block_rows.hpp"

namespace halpern::detail::rates {

const Taylor::Series& Taylor::series_of(Powers powers, int count) {
  powers[0] = 0;
  Series& series = known_[powers];
  if (std::ssize(series.exact) < count) {
    series = {clock_->root_series(powers, 2 * count), {}};
    for (const Rational& value : series.exact) series.rounded.push_back(value.get_d());
  }
  return series;
}

Rational Taylor::coefficient(const Laurent& entry, int power) {
  Rational sum;
  for (const auto& [powers, factor] : entry.terms()) {
    const int k = power - powers[0];
    if (k < 0) break;
    if (k == 0) sum += factor;
    if (k > 0 && powers != Powers{powers[0]}) sum += factor * series_of(powers, k + 1).exact[k];
  }
  return sum;
}

void Taylor::add_rounded(const Laurent& entry, double factor, int first, int count, double* sums, Index stride) {
  for (const Laurent::Term& term : entry.terms()) {
    const int start = term.powers[0] - first;
    const int length = term.powers == Powers{term.powers[0]} ? std::min(1, count - start) : count - start;
    if (start + length <= 0 || length <= 0) continue;
    const double weight = factor * term.factor.get_d();
    const std::vector<double>& series = series_of(term.powers, length).rounded;
    for (int k = std::max(0, -start); k < length; ++k) sums[(start + k) * stride] += weight * series[k];
  }
}

namespace {

class FaceReducer {
 public:
  explicit FaceReducer(Ansatz& ansatz)
      : taylor_(ansatz.model->method->clock),
        highest_order_(ansatz.model->outline.degree + 3 * ansatz.model->method->clock.degree + 4) {
    for (Condition& condition : ansatz.conditions) {
      Progress& progress =
          conditions_.emplace_back(Progress{&condition, std::vector<int>(semidefinite::triangle(condition.size()))});
      for (int entry = 0; entry < std::ssize(progress.zero_below); ++entry)
        progress.zero_below[entry] = lowest_power(condition, entry);
      if (condition.orders.empty()) {
        for (int i = 0; i < condition.size(); ++i) {
          const int lowest = progress.zero_below[Quadratic::place(i, i)];
          condition.orders.push_back(lowest < beyond() ? std::optional(lowest) : std::nullopt);
        }
      }
      for (int i = 0; i < condition.size(); ++i) {
        if (condition.orders[i]) leaders_.push_back({&condition, i, nullptr});
      }
      for (Multiplier& multiplier : condition.multipliers) {
        for (int j = 0; j < multiplier.leading; ++j) solutions_.require_zero({{multiplier.first + j, 1}});
        if (multiplier.has_sign && multiplier.leading < multiplier.count)
          leaders_.push_back({&condition, 0, &multiplier});
      }
    }
  }

  std::optional<std::map<int, Row>> run() {
    for (;;) {
      for (Progress& progress : conditions_) require_orders(progress);
      std::vector<Row> rows;
      std::vector<int> zeros;
      for (Leader& leader : leaders_) {
        if (!leader.value) leader.value = value_of(leader);
        leader.value = solutions_.reduced(std::move(*leader.value));
        if (leader.value->empty()) zeros.push_back(static_cast<int>(rows.size()));
        rows.push_back(*leader.value);
      }
      if (rows.emplace_back(solutions_.reduced({{weight_unknown, 1}})).empty()) return std::nullopt;
      if (zeros.empty()) zeros = forced_to_zero(rows);
      if (zeros.empty()) return solutions_.solved();
      std::ranges::sort(zeros, std::greater());
      if (zeros.front() == std::ssize(leaders_)) return std::nullopt;
      for (const int k : zeros) {
        if (!raise(leaders_[k])) leaders_.erase(leaders_.begin() + k);
      }
    }
  }

 private:
  struct Progress {
    const Condition* condition;
    std::vector<int> zero_below;  // for each entry, the first power of s that has no equation
  };

  /// The first coefficient of a diagonal entry or of a multiplier, which may not be negative.
  struct Leader {
    Condition* condition;
    int row;
    Multiplier* multiplier;
    std::optional<Row> value{};
  };

  /// An entry that is 0 so far is taken to be 0.
  [[nodiscard]] int beyond() const { return 2 * highest_order_; }

  [[nodiscard]] int lowest_power(const Condition& condition, int entry) const {
    int lowest = beyond();
    for (const Column& column : condition.columns) {
      const Laurent& value = column.form->lower()[entry];
      if (!value.empty()) lowest = std::min(lowest, value.least_power() + column.shift);
    }
    return lowest;
  }

  Row coefficient(const Condition& condition, int entry, int power) {
    Row row;
    for (const Column& column : condition.columns) {
      const Laurent& value = column.form->lower()[entry];
      if (value.empty() || value.least_power() + column.shift > power) continue;
      const Rational term = taylor_.coefficient(value, power - column.shift);
      if (term != 0) row[column.unknown] += column.factor * term;
    }
    std::erase_if(row, [](const auto& term) { return term.second == 0; });
    return row;
  }

  /// In a semidefinite matrix, entry (i, j) starts no sooner than half way between those of the diagonal.
  void require_orders(Progress& progress) {
    const std::vector<std::optional<int>>& orders = progress.condition->orders;
    for (int i = 0; i < std::ssize(orders); ++i) {
      for (int j = 0; j <= i; ++j) {
        const int entry = Quadratic::place(i, j);
        const int start = orders[i] && orders[j] ? (*orders[i] + *orders[j] + 1) >> 1 : beyond();
        for (int& power = progress.zero_below[entry]; power < start; ++power)
          solutions_.require_zero(coefficient(*progress.condition, entry, power));
      }
    }
  }

  Row value_of(const Leader& leader) {
    if (leader.multiplier) return {{leader.multiplier->first + leader.multiplier->leading, 1}};
    return coefficient(*leader.condition, Quadratic::place(leader.row, leader.row),
                       *leader.condition->orders[leader.row]);
  }

  /// False if nothing is left of it.
  bool raise(Leader& leader) {
    solutions_.require_zero(*std::exchange(leader.value, std::nullopt));
    if (leader.multiplier) return ++leader.multiplier->leading < leader.multiplier->count;
    std::optional<int>& order = leader.condition->orders[leader.row];
    if (++*order > highest_order_) order.reset();
    return order.has_value();
  }

  Taylor taylor_;
  int highest_order_;
  std::vector<Progress> conditions_;
  std::vector<Leader> leaders_;
  Subspace solutions_;
};

}  // namespace

std::optional<std::map<int, Row>> reduce_faces(Ansatz& ansatz) {
  auto equations = FaceReducer(ansatz).run();
  if (equations && equations->contains(constant_unknown)) equations.reset();
  return equations;
}

KnownOrders::KnownOrders(const Ansatz& reduced)
    : step_{reduced.conditions.front().orders, reduced.conditions.front().multipliers},
      output_{reduced.conditions.back().orders, reduced.conditions.back().multipliers} {}

void KnownOrders::apply(Ansatz& ansatz) const {
  for (Condition& condition : ansatz.conditions) {
    const auto& [of_rows, multipliers] = &condition == &ansatz.conditions.back() ? output_ : step_;
    if (std::ssize(of_rows) != condition.size() || multipliers.size() != condition.multipliers.size()) continue;
    condition.orders = of_rows;
    for (std::size_t k = 0; k < multipliers.size(); ++k)
      condition.multipliers[k].leading = std::min(multipliers[k].leading, condition.multipliers[k].count);
  }
}

}  // namespace halpern::detail::rates
