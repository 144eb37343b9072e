#include <boost/multiprecision/eigen.hpp>
#include <boost/multiprecision/mpfr.hpp>

#include "bench/kernels/plain_game.hpp"

namespace plain {

Loop precise_game(const double* payoff, long size, const Parameters& parameters, unsigned digits) {
  using Number =
      boost::multiprecision::number<boost::multiprecision::mpfr_float_backend<0>, boost::multiprecision::et_off>;
  Number::default_precision(digits);
  return Game<Number>(payoff, size, parameters);
}

}  // namespace plain
