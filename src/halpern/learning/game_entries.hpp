#pragma once

#include <vector>

#include "halpern/scalars/require.hpp"

namespace halpern {

/// A firm that makes a quantity q in [0, capacity] at the cost cost · q + quadratic_cost · q².
template <class Number>
struct Firm {
  Number cost{};
  Number capacity{};
  Number quadratic_cost{};
};

/// Cournot competition: every unit sells at price − slope · Σ q.
template <class Number>
struct Market {
  Number price{};
  Number slope{};
  std::vector<Firm<Number>> firms{};
};

// The games' operators, entry by entry, for any number type: the files are also read in exact rationals.
namespace detail {

/// Gᵢ = costᵢ + 2 quadratic_costᵢ qᵢ − price + slope (Σ q + qᵢ), the gradient of minus the profit.
template <class Number, class Entry, class Offset>
void cournot_entries(const Market<Number>& market, Entry entry, Offset offset) {
  for (Index i = 0; i < std::ssize(market.firms); ++i) {
    const Firm<Number>& firm = market.firms[i];
    offset(i, Number(firm.cost - market.price));
    for (Index j = 0; j < std::ssize(market.firms); ++j) {
      entry(i, j, i == j ? Number(2 * (market.slope + firm.quadratic_cost)) : market.slope);
    }
  }
}

/// One payoff of a polymatrix game: coordinate `winner` gains it from coordinate `loser`. G is minus the gradient.
template <class Number, class Entry>
void polymatrix_entries(Index winner, Index loser, const Number& payoff, Entry entry) {
  entry(winner, loser, Number(-payoff));
  entry(loser, winner, payoff);
}

}  // namespace detail

}  // namespace halpern
