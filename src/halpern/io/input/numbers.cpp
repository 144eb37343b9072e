#include "halpern/io/input/numbers.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include "halpern/io/input/limits.hpp"
#include "halpern/io/input/number_run.hpp"
#include "halpern/io/input/text.hpp"
#include "halpern/linear/huge_pages.hpp"

namespace halpern::detail {
namespace {

/// A decimal alone, which may overflow to infinity.
bool parse_double(std::string_view text, double& value) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  if (text.size() == sign || !(is_digit(text[sign]) || text[sign] == '.')) return false;
  if (text[0] == '+') text.remove_prefix(1);
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  value += 0.0;  // −0 is the number 0
  return error != std::errc::invalid_argument && end == text.data() + text.size();
}

template <Number N>
bool round_once(const Rational& exact, N& value) {
  if constexpr (std::same_as<N, Rational>) {
    value = exact;
    return true;
  } else {
    value = from_rational<N>(exact);
    return isfinite(value);
  }
}

}  // namespace

bool is_number(std::string_view text) {
  double ignored = 0;
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) return parse_double(text, ignored);
  return parse_double(trim(text.substr(0, slash)), ignored) && parse_double(trim(text.substr(slash + 1)), ignored);
}

template <Number N>
Parsed parse_number(std::string_view text, N& value) {
  if constexpr (std::same_as<N, double>) {
    if (parse_double(text, value)) return isfinite(value) ? Parsed::number : Parsed::out_of_range;
  }
  if (!is_number(text)) return Parsed::not_a_number;
  const std::optional<Rational> exact = text.size() > limits::number_length ? std::nullopt : try_parse_rational(text);
  return exact && round_once(*exact, value) ? Parsed::number : Parsed::out_of_range;
}

std::string number_fault(std::string_view text, Parsed parsed) {
  if (parsed == Parsed::not_a_number) return quote(text) + " is not a finite number";
  if (text.size() > limits::number_length) {
    return fmt::format("{} is over the limit of {} characters", quote(text), limits::number_length);
  }
  if (try_parse_rational(text)) return quote(text) + " is beyond the range of a double; pass --precision";
  return quote(text) + " divides by zero, or has an exponent beyond 100000";
}

void NumberSink::push_or_fail(std::string_view text, const Input& input, Index line) {
  if (const Parsed parsed = push(text); parsed != Parsed::number) input.fail(line, number_fault(text, parsed));
}

void NumberSink::push_exact_or_fail(const Rational& value, const Input& input, Index line) {
  if (!push_exact(value)) input.fail(line, "a number is beyond the range of a double; pass --precision");
}

void NumberSink::require_room(Index rows, Index columns, std::optional<Index> stored, const Input& input,
                              Index line) const {
  if (std::min(rows, columns) < 1) input.fail(line, fmt::format("a {} x {} matrix has no entries", rows, columns));
  if (std::max(rows, columns) > limits::dimension) {
    input.fail(line, fmt::format("a {} x {} matrix is over the limit of {} rows or columns", rows, columns,
                                 limits::dimension));
  }
  const Index entries = stored.value_or(rows * columns);
  if (entries > capacity()) {
    input.fail(line, fmt::format("{} entries of a {} x {} matrix are over the limit of {} at this precision", entries,
                                 rows, columns, capacity()));
  }
}

template <Number N>
Parsed VectorSink<N>::push(std::string_view text) {
  N value{};
  const Parsed parsed = parse_number(text, value);
  if constexpr (std::same_as<N, Rational>) digits_.charge(value, text.size());
  if (parsed == Parsed::number) values_->push_back(std::move(value));
  return parsed;
}

template <Number N>
NumberRun VectorSink<N>::push_run([[maybe_unused]] std::string_view text, char separator, char decimal_mark) {
  if (separator == decimal_mark) return {};
  if constexpr (std::same_as<N, double>) return push_doubles(text, separator, decimal_mark, *values_);
  return {};
}

template <Number N>
bool VectorSink<N>::push_exact(const Rational& value) {
  if constexpr (std::same_as<N, Rational>) digits_.charge(value, 0);
  N rounded{};
  if (!round_once(value, rounded)) return false;
  values_->push_back(std::move(rounded));
  return true;
}

template <Number N>
void VectorSink<N>::push_double(double value) {
  values_->emplace_back(value + 0.0);
}

template <Number N>
void VectorSink<N>::reserve(Index count) {
  values_->reserve(std::min(count, capacity()));
  prefer_huge_pages(values_->data(), values_->capacity());
}

template <Number N>
void VectorSink<N>::move(Index from, Index to, Index count) {
  if (from != to) std::move(values_->begin() + from, values_->begin() + from + count, values_->begin() + to);
}

template <Number N>
void VectorSink<N>::truncate(Index count) {
  values_->erase(values_->begin() + count, values_->end());
}

template <Number N>
Index VectorSink<N>::capacity() const {
  if constexpr (std::same_as<N, double>) return limits::entries;
  constexpr Index overhead = 96;
  return limits::number_bytes / (overhead + (std::same_as<N, BigFloat> ? working_precision() / 8 : 0));
}

#define HALPERN_INSTANTIATE_NUMBERS(N)                \
  template Parsed parse_number(std::string_view, N&); \
  template class VectorSink<N>;
HALPERN_FOR_EACH_NUMBER(HALPERN_INSTANTIATE_NUMBERS)

}  // namespace halpern::detail
