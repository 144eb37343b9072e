#include <catch2/catch.hpp>

#include <thread>

#include "halpern/error.hpp"
#include "halpern/scalars/vector.hpp"

using namespace halpern;

TEST_CASE("decimals and fractions are read exactly") {
  CHECK(parse_rational("0.1") == Rational(1, 10));
  CHECK(parse_rational("-1/3") == Rational(-1, 3));
  CHECK(parse_rational("+2.5e-3") == Rational(1, 400));
  CHECK(parse_rational("010") == 10);
  CHECK(parse_rational(".5E+1") == 5);
  CHECK(parse_rational("1.5 / 0.25") == 6);
  for (const char* text : {"", ".", "-", "nan", "inf", "1/0", "1e", "1e--2", "1.2.3", "0x10", "1e999999", "1 2"}) {
    CHECK_THROWS_AS(parse_rational(text), InputError);
  }
}

TEST_CASE("an exact string reads back") {
  for (const char* text : {"0", "12", "-0.0625", "1/3", "-22/7", "1234.5"}) {
    CHECK(to_exact_string(parse_rational(text)) == text);
  }
}

TEST_CASE("a rational is rounded once, in the direction asked for") {
  CHECK(from_string<double>("0.1") == 0.1);
  CHECK(from_rational<double>(Rational(1, 10), Rounding::down) == std::nextafter(0.1, 0));
  CHECK(from_rational<double>(Rational(1, 10), Rounding::up) == 0.1);
  CHECK(from_string<double>("9007199254740993.0000000001") == 9007199254740994.0);
  CHECK(from_string<double>("2.4703282292062328e-324") == 0x1p-1074);
  CHECK(isinf(from_string<double>("1e400")));

  const Precision bits(512);
  CHECK(abs(to_rational(from_string<BigFloat>("0.1")) - Rational(1, 10)) < Rational(1) >> 515);
}

TEST_CASE("printing reads back, and rounds outward on request") {
  const Precision bits(300);
  const BigFloat third = BigFloat(1) / 3;
  CHECK(from_string<BigFloat>(to_string(third)) == third);
  CHECK(to_string(third, 3, Rounding::up) == "0.334");
  CHECK(to_string(-1.0 / 3, 3, Rounding::down) == "-0.334");
  CHECK(to_string(0.1) == "0.1");
}

TEST_CASE("copies and moves keep the value across inline and heap storage") {
  const auto root_of_two = [](long bits) {
    const Precision precision(bits);
    return sqrt(BigFloat(2));
  };
  for (const long from : {64, 512, 513, 2000}) {
    for (const long to : {64, 512, 513, 2000}) {
      BigFloat source = root_of_two(from);
      BigFloat copied = root_of_two(to);
      BigFloat moved = root_of_two(to);
      copied = source;
      moved = std::move(source);
      CHECK(copied == root_of_two(from));
      CHECK(moved == copied);
      CHECK(moved.precision() == from);
      moved += root_of_two(to);
      CHECK(moved.precision() == std::max(from, to));
    }
  }
}

TEST_CASE("numbers survive Eigen moving them") {
  Vector<BigFloat> values = Vector<BigFloat>::Constant(3, sqrt(BigFloat(2)));
  values.conservativeResize(100000);
  CHECK(values[2] == sqrt(BigFloat(2)));
  CHECK(values[99999] == 0);
}

TEST_CASE("a thread's precision is its own") {
  const Precision bits(100);
  long other = 0;
  std::thread([&] {
    const Precision more(1000);
    other = BigFloat(1).precision();
  }).join();
  CHECK(other == 1000);
  CHECK(BigFloat(1).precision() == 100);
  CHECK_THROWS_AS(Precision(1), InputError);
}

TEST_CASE("NaN is unordered") {
  const BigFloat nan = BigFloat(0) / 0;
  CHECK_FALSE(nan <= 1);
  CHECK_FALSE(nan >= 1);
  CHECK_THROWS_AS(to_rational(nan), InputError);
}

TEST_CASE("the norm neither overflows nor vanishes") {
  for (const double scale : {1e-200, 1.0, 1e200}) {
    CHECK(norm(Vector<double>{{3 * scale, 4 * scale}}) / scale == Approx(5).epsilon(1e-15));
  }
}
