#include "halpern/io/input/packed_numbers.hpp"

#include <fmt/core.h>

#include <bit>
#include <catch2/catch.hpp>
#include <random>

TEST_CASE("packed numbers take the texts that rationals take, with the same values") {
  using namespace halpern;
  const std::vector<std::string> pieces{"0", "1", "7", "9", "35", "000000000", "999999999", "18446744073709551615",
                                        ".", ".", "e", "E", "-",  "+",         "/",         " "};
  std::mt19937_64 random(0);
  detail::PackedNumbers packed;
  detail::PackedSink sink(packed);
  for (int trial = 0; trial < 200'000; ++trial) {
    std::string text;
    for (auto count = random() % 8; count > 0; --count) text += pieces[random() % pieces.size()];
    CAPTURE(text);
    Rational exact;
    const detail::Parsed parsed = detail::parse_number(text, exact);
    sink.truncate(0);
    REQUIRE(sink.push(text) == parsed);
    REQUIRE(packed.size() == (parsed == detail::Parsed::number ? 1 : 0));
    if (parsed == detail::Parsed::number) REQUIRE(packed[0] == exact);
  }
}

TEST_CASE("every double, and each usual way to print one, is packed") {
  using namespace halpern;
  std::mt19937_64 random(0);
  detail::PackedNumbers packed;
  detail::PackedSink sink(packed);
  const auto last = [&] { return packed[packed.size() - 1]; };
  for (int trial = 0; trial < 20'000; ++trial) {
    const auto value = std::bit_cast<double>(random() >> (trial % 4 == 0 ? random() % 64 : 0));
    if (!std::isfinite(value)) continue;
    sink.push_double(value);
    REQUIRE(last() == Rational(value));
    for (const std::string& text : {fmt::format("{}", value), fmt::format("{:.18e}", value)}) {
      sink.push(text);
      REQUIRE(last() == parse_rational(text));
    }
  }
  CHECK(packed.others().empty());
}
