#pragma once

#include <vector>

#include "halpern/io/input/input.hpp"

namespace halpern::detail {

/// What a file's numbers can be read into.
template <class N>
concept Number = Scalar<N> || std::same_as<N, Rational>;

#define HALPERN_FOR_EACH_NUMBER(APPLY) HALPERN_FOR_EACH_SCALAR(APPLY) APPLY(::halpern::Rational)

enum class Parsed { number, not_a_number, out_of_range };

/// A finite decimal or a quotient of two, rounded once.
template <Number N>
Parsed parse_number(std::string_view text, N& value);

/// Whether the text has that form, whatever its size.
bool is_number(std::string_view text);

/// Why a text was not taken: "'abc' is not a number".
std::string number_fault(std::string_view text, Parsed parsed);

/// Cells that were taken at once, and their bytes with the separator or line end after the last.
struct NumberRun {
  Index count = 0;
  std::size_t bytes = 0;
};

/// Where a parser puts numbers, so that it need not know their type.
class NumberSink {
 public:
  virtual ~NumberSink() = default;

  /// Appends nothing unless the text is a number in range.
  virtual Parsed push(std::string_view text) = 0;
  /// A short cut through a table: appends the plain decimals with which the text begins, up to the end of its line. It
  /// may stop sooner, and does nothing beyond double. The text ends with '\n', and the separator ' ' is any blanks.
  virtual NumberRun push_run(std::string_view text, char separator, char decimal_mark) = 0;
  /// False if the value is out of range.
  virtual bool push_exact(const Rational& value) = 0;
  /// The value must be finite.
  virtual void push_double(double value) = 0;
  virtual void reserve(Index count) = 0;
  /// Moves so many numbers towards the front.
  virtual void move(Index from, Index to, Index count) = 0;
  virtual void truncate(Index count) = 0;
  /// The most numbers that one matrix may have.
  [[nodiscard]] virtual Index capacity() const = 0;

  /// Each fails, at a line of the input, where its namesake would not append.
  void push_or_fail(std::string_view text, const Input& input, Index line);
  void push_exact_or_fail(const Rational& value, const Input& input, Index line);
  /// Fails unless a matrix of this size is within the limits: all its entries, or so many if it is sparse.
  void require_room(Index rows, Index columns, std::optional<Index> stored, const Input& input, Index line) const;
};

template <Number N>
class VectorSink final : public NumberSink {
 public:
  explicit VectorSink(std::vector<N>& values) : values_(&values) {}

  Parsed push(std::string_view text) override;
  NumberRun push_run(std::string_view text, char separator, char decimal_mark) override;
  bool push_exact(const Rational& value) override;
  void push_double(double value) override;
  void reserve(Index count) override;
  void move(Index from, Index to, Index count) override;
  void truncate(Index count) override;
  [[nodiscard]] Index capacity() const override;

 private:
  std::vector<N>* values_;
  DigitBudget digits_;
};

extern template class VectorSink<double>;
extern template class VectorSink<BigFloat>;
extern template class VectorSink<Rational>;

}  // namespace halpern::detail
