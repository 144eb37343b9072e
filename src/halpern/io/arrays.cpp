#include "halpern/io/arrays.hpp"

#include <fmt/core.h>

#include "halpern/io/build.hpp"
#include "halpern/io/file_source.hpp"
#include "halpern/io/formats/flags.hpp"
#include "halpern/io/formats/kinds.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/linear/products.hpp"

namespace halpern::detail {
namespace {

/// Calls visit(row, column, k) for each values[k].
template <class Visit>
void for_each_place(const Array& array, Visit visit) {
  if (array.starts.empty()) {
    for (Index i = 0; i < array.rows; ++i) {
      for (Index j = 0; j < array.columns; ++j) visit(i, j, i * array.columns + j);
    }
  }
  const Index length = array.by_columns ? array.rows : array.columns;
  for (Index line = 0; line + 1 < std::ssize(array.starts); ++line) {
    for (Index k = array.starts[line], last = -1; k < array.starts[line + 1]; last = array.indices[k++]) {
      if (k < 0 || k >= std::ssize(array.indices) || array.indices[k] <= last || array.indices[k] >= length) {
        throw InputError(array.name + ": its indices are out of range or out of order");
      }
      visit(array.by_columns ? array.indices[k] : line, array.by_columns ? line : array.indices[k], k);
    }
  }
}

template <Number N>
N spelled_entry(const Array& array, const std::string& text) {
  N value{};
  const Parsed parsed = parse_number(text, value);
  if (parsed != Parsed::number) throw InputError(array.name + ": " + number_fault(text, parsed));
  return value;
}

[[noreturn]] void refuse_array_entry(const Array& array, Index i, Index j, double value, std::string_view hint = "") {
  throw InputError(
      fmt::format("{}: row {}, column {} is {}, but must be finite{}", array.name, i + 1, j + 1, value, hint));
}

template <Number N>
N array_entry(const Array& array, Index i, Index j, Index k) {
  if (const auto text = array.exact.find(k); text != array.exact.end()) return spelled_entry<N>(array, text->second);
  if (!isfinite(array.values[k])) refuse_array_entry(array, i, j, array.values[k]);
  return N(array.values[k] + 0.0);  // −0 is the number 0
}

/// An array as to_sparse takes it.
template <Number N>
struct ArrayEntries : Array {
  template <class Visit>
  void for_each(Visit visit) const {
    for_each_place(*this, [&](Index i, Index j, Index k) { visit(i, j, array_entry<N>(*this, i, j, k)); });
  }
};

/// `new_rows` gives each row its number or −1, if some are left out.
template <Number N, class Data = MatrixData<N>>
Data array_matrix(const Array& array, const std::vector<Index>& new_rows = {}) {
  Data matrix{{array.rows - std::ranges::count(new_rows, -1), array.columns, !array.starts.empty()}, {}};
  if constexpr (std::same_as<Data, MatrixData<N>>) VectorSink<N>(matrix.values).reserve(std::ssize(array.values));
  matrix.positions.reserve(array.indices.size());
  prefer_huge_pages(matrix.positions.data(), matrix.positions.capacity());
  for_each_place(array, [&](Index i, Index j, Index k) {
    const Index row = new_rows.empty() ? i : new_rows[i];
    if (row < 0) return;
    matrix.values.push_back(array_entry<N>(array, i, j, k));
    if (matrix.sparse) matrix.positions.push_back({row, j});
  });
  return matrix;
}

/// Absent where the value is `infinite`.
template <Number N>
std::vector<std::optional<N>> array_side(const Array& array, double infinite) {
  std::vector<std::optional<N>> side(array.values.size());
  for (Index i = 0; i < std::ssize(side); ++i) {
    if (array.values[i] != infinite) side[i] = array_entry<N>(array, i, 0, i);
  }
  if (side.size() == 1) side.resize(array.rows, std::optional<N>(side[0]));
  return side;
}

template <Number N>
std::vector<N> array_vector(const Array& array) {
  std::vector<N> vector;
  for (auto& entry : array_side<N>(array, std::nan(""))) vector.push_back(std::move(*entry));
  return vector;
}

template <Number N>
void require_array_room(const Array& array, bool held_densely, const Input& input) {
  std::vector<N> none;
  const auto stored = held_densely ? std::nullopt : std::optional(std::ssize(array.values));
  VectorSink<N>(none).require_room(array.rows, array.columns, stored, input, 0);
}

std::vector<Index> complete_rows(const Array& array, bool may_drop, const Input& input) {
  std::vector<Index> rows(array.rows);
  for_each_place(array, [&](Index i, Index j, Index k) {
    if (!isnan(array.values[k])) return;
    if (!may_drop) refuse_array_entry(array, i, j, array.values[k], "; --drop-incomplete-rows drops such rows");
    rows[i] = -1;
  });
  Index kept = 0;
  for (Index& row : rows) row = row < 0 ? row : kept++;
  if (kept == 0) input.fail(0, "every row has a NaN");
  if (kept < array.rows) input.note(0, fmt::format("dropped {} with a NaN", count_of(array.rows - kept, "row")));
  return rows;
}

template <Number N>
AnyProblemData<N> array_data(const Array& array, const ReadOptions& options, const Input& input) {
  refuse_flags(input, options, "an array",
               {"--header", "--row-names", "--decimal", "--drop-text-columns", "--encoding"});
  require_array_room<N>(array, true, input);
  if (options.as != TableKind::robust_ls) {
    allow_game_flags(input, options);
    return game_data<N>(input, array_matrix<N, PayoffData<N>>(array), options.row_minimizes);
  }
  const RegressionSettings settings = regression_settings(input, options);
  MatrixData<N> table = array_matrix<N>(array, complete_rows(array, options.drop_incomplete_rows, input));
  table.target = options.target ? find_column(input, *options.target, {}, table.columns) : table.columns - 1;
  return regression_data(input, std::move(table), settings);
}

template <Number N>
AnyProblemData<N> array_data(const AffineArrays& arrays, const ReadOptions& options, const Input& input) {
  allow_flags(input, options, "an affine problem", {});
  require_array_room<N>(arrays.matrix, false, input);
  AffineData<N> data;
  data.matrix = array_matrix<N>(arrays.matrix);
  data.offset = array_vector<N>(arrays.offset);
  data.start = array_vector<N>(arrays.start);
  data.blocks = arrays.blocks.empty() ? std::vector<BlockData>{{BlockKind::free, arrays.matrix.rows}} : arrays.blocks;
  data.matrix_place = data.start_place = input.name();
  data.assume_monotone = options.assume_monotone;
  data.rho = options.rho;
  return data;
}

/// xᵀQx is the same for Q and its symmetric part. But a triangle may as well stand for both, so only the asymmetry
/// that rounding leaves is taken: that of a product in single precision.
template <Scalar T>
SparseMatrix<T> symmetric_quadratic(const Array& array) {
  constexpr double most_asymmetry = 1e-6;
  const SparseMatrix<T> given = to_sparse<T>(ArrayEntries<T>{array});
  Entries<T> halves;
  for_each_entry(given, [&](Index i, Index j, const T& entry) {
    const T scale = sqrt(abs(given.coeff(i, i))) * sqrt(abs(given.coeff(j, j)));
    if (abs(entry - given.coeff(j, i)) > most_asymmetry * scale) {
      throw InputError(fmt::format("{0} must be symmetric, but its entries at ({1}, {2}) and at ({2}, {1}) differ",
                                   array.name, i + 1, j + 1));
    }
    halves.emplace_back(i, j, entry / 2);
    halves.emplace_back(j, i, entry / 2);
  });
  return assemble(array.rows, array.columns, halves);
}

/// MpsData would make a rational of every cost and side on the way.
template <Scalar T>
ProgramData<T> rounded_arrays(const ProgramArrays& arrays, bool maximize) {
  const auto side = [](const Array& array, double infinite) {
    Vector<T> values(array.rows);
    Index i = 0;
    for (const std::optional<T>& value : array_side<T>(array, infinite)) values[i++] = value.value_or(T(infinite));
    return values;
  };
  const double far = infinity<double>();
  return {.cost = to_vector(array_vector<T>(arrays.cost)),
          .matrix = to_sparse<T>(ArrayEntries<T>{arrays.matrix}),
          .rows = {side(arrays.row_lower, -far), side(arrays.row_upper, far)},
          .columns = {side(arrays.lower, -far), side(arrays.upper, far)},
          .quadratic = symmetric_quadratic<T>(arrays.quadratic),
          .maximize = arrays.maximize || maximize};
}

std::vector<Sides> exact_sides(const Array& lower, const Array& upper) {
  std::vector<Sides> sides;
  for (auto& value : array_side<Rational>(lower, -infinity<double>())) sides.push_back({std::move(value)});
  auto next = sides.begin();
  for (auto& value : array_side<Rational>(upper, infinity<double>())) next++->upper = std::move(value);
  return sides;
}

template <std::same_as<Rational> N>
AnyProblemData<N> array_data(const ProgramArrays& arrays, const ReadOptions& options, const Input& /*input*/) {
  MpsData<N> data;
  data.rows = exact_sides(arrays.row_lower, arrays.row_upper);
  data.columns = exact_sides(arrays.lower, arrays.upper);
  data.cost = array_vector<N>(arrays.cost);
  data.maximize = arrays.maximize || options.maximize;
  ArrayEntries<N>{arrays.matrix}.for_each([&](Index i, Index j, const N& value) {
    if (value == 0) return;
    data.positions.push_back({i, j});
    data.values.push_back(value);
  });
  ArrayEntries<N>{arrays.quadratic}.for_each([&](Index i, Index j, const N& value) {
    if (value == 0) return;
    data.quadratic[{i, j}] += value / 2;
    data.quadratic[{j, i}] += value / 2;
  });
  return data;
}

template <Scalar T, class Arrays>
ProblemFile<T> build_arrays(const Arrays& arrays, const ReadOptions& options, const Input& input) {
  if constexpr (std::same_as<Arrays, ProgramArrays>) {
    allow_flags(input, options, "a linear or quadratic program", {"--maximize"});
    return build_problem<T>(rounded_arrays<T>(arrays, options.maximize), input.name());
  } else {
    return std::visit([&](auto&& data) { return build_problem<T>(std::forward<decltype(data)>(data), input.name()); },
                      array_data<T>(arrays, options, input));
  }
}

/// A double that is not a whole number may have been rounded, like a decimal that a program has printed.
Index digits_in(const Array& array) {
  const bool whole = std::ranges::none_of(array.values, [](double value) { return std::floor(value) < value; });
  Index digits = whole ? 1 : std::numeric_limits<double>::max_digits10;
  for (const auto& [place, text] : array.exact) digits = std::max(digits, longest_number(text));
  return digits;
}
Index digits_in(const AffineArrays& arrays) { return std::max(digits_in(arrays.matrix), digits_in(arrays.offset)); }
Index digits_in(const ProgramArrays& arrays) {
  return std::max({digits_in(arrays.cost), digits_in(arrays.matrix), digits_in(arrays.row_lower),
                   digits_in(arrays.row_upper), digits_in(arrays.lower), digits_in(arrays.upper),
                   digits_in(arrays.quadratic)});
}

class ArraySource final : public Source {
 public:
  ArraySource(const ProblemArrays& arrays, ReadOptions options) : arrays_(arrays), options_(std::move(options)) {}

  [[nodiscard]] std::unique_ptr<Problem<BigFloat>> read_again() const override {
    std::unique_ptr<Problem<BigFloat>> problem = array_problem<BigFloat>(arrays_, options_).problem;
    problem->set_source(nullptr);
    return problem;
  }

  [[nodiscard]] Index most_digits() const override {
    return std::visit([](const auto& arrays) { return digits_in(arrays); }, arrays_);
  }

 private:
  const ProblemArrays& arrays_;
  ReadOptions options_;
};

}  // namespace

std::string name_of(const ProblemArrays& arrays) {
  if (const auto* array = std::get_if<Array>(&arrays)) return array->name;
  return std::holds_alternative<AffineArrays>(arrays) ? "the affine problem" : "the program";
}

template <Scalar T>
ProblemFile<T> array_problem(const ProblemArrays& arrays, const ReadOptions& options) {
  Notes notes;
  const Input input(name_of(arrays), std::string(), notes);
  ProblemFile<T> file = std::visit([&](const auto& given) { return build_arrays<T>(given, options, input); }, arrays);
  file.problem->set_source(std::make_shared<ArraySource>(arrays, options));
  file.notes.insert(file.notes.begin(), notes.begin(), notes.end());
  return file;
}

AnyProblemData<Rational> exact_array_data(const ProblemArrays& arrays, const ReadOptions& options) {
  Notes notes;
  const Input input(name_of(arrays), std::string(), notes);
  return std::visit([&](const auto& given) { return array_data<Rational>(given, options, input); }, arrays);
}

template ProblemFile<double> array_problem(const ProblemArrays&, const ReadOptions&);
template ProblemFile<BigFloat> array_problem(const ProblemArrays&, const ReadOptions&);

}  // namespace halpern::detail
