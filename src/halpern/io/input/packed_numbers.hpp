#pragma once

#include <cstdint>
#include <deque>
#include <unordered_map>

#include "halpern/io/input/numbers.hpp"

namespace halpern::detail {

/// Exact numbers in 10 bytes each, where a Rational takes 96. A double, or a decimal of up to 19 digits, is a whole
/// multiple of a unit ±2ᵉ or ±10ᵉ, and few units serve a whole matrix. Any other number is kept as a Rational.
class PackedNumbers {
 public:
  using Multiple = unsigned long;  ///< what GMP multiplies by

  /// The number multiple · units()[unit], or others()[multiple] if it has no unit.
  struct [[gnu::packed]] Entry {
    Multiple multiple;
    std::uint16_t unit;
  };
  static constexpr std::uint16_t no_unit = UINT16_MAX;

  void push_back(const Rational& value);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] Rational operator[](std::size_t k) const;

  [[nodiscard]] const std::deque<Entry>& entries() const { return entries_; }
  [[nodiscard]] const std::vector<Rational>& units() const { return units_; }
  [[nodiscard]] const std::deque<Rational>& others() const { return others_; }

 private:
  friend class PackedSink;

  /// Appends ±multiple · baseᵉ for the base 2 or 10, unless the power is far beyond a double's range.
  bool pack(bool negative, Multiple multiple, unsigned base, long exponent);

  // A vector that grows holds its contents twice for a moment.
  std::deque<Entry> entries_;
  std::deque<Rational> others_;
  std::vector<Rational> units_;
  std::unordered_map<long, std::uint16_t> unit_places_;
};

/// Takes and refuses what VectorSink<Rational> does.
class PackedSink final : public NumberSink {
 public:
  explicit PackedSink(PackedNumbers& values) : values_(&values) {}

  Parsed push(std::string_view text) override;
  NumberRun push_run(std::string_view /*text*/, char /*separator*/, char /*decimal_mark*/) override { return {}; }
  bool push_exact(const Rational& value) override;
  void push_double(double value) override;
  void reserve(Index /*count*/) override {}
  void move(Index from, Index to, Index count) override;
  void truncate(Index count) override;
  [[nodiscard]] Index capacity() const override;

 private:
  PackedNumbers* values_;
  DigitBudget digits_;
  Rational scratch_;
};

}  // namespace halpern::detail
