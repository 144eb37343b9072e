#include "halpern/linear/exact_semidefinite.hpp"

#include <algorithm>
#include <vector>

#include "halpern/parallel/interruption.hpp"

namespace halpern::detail {

// Bareiss's elimination, in which every division is exact. Each pivot must be positive, or 0 in a column of zeros.
std::optional<bool> has_no_negative_pivot(std::vector<std::vector<mpz_class>> rows, std::size_t most_limb_products) {
  std::size_t work = 0;
  mpz_class previous = 1;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    throw_if_interrupted();
    const mpz_class& pivot = rows[k][k];
    if (pivot < 0) return false;
    for (std::size_t i = k + 1; i < rows.size(); ++i) {
      if (pivot == 0 && rows[i][k] != 0) return false;
      for (std::size_t j = k + 1; j <= i && pivot != 0; ++j) {
        mpz_ptr entry = rows[i][j].get_mpz_t();
        mpz_mul(entry, entry, pivot.get_mpz_t());
        mpz_submul(entry, rows[i][k].get_mpz_t(), rows[j][k].get_mpz_t());
        mpz_divexact(entry, entry, previous.get_mpz_t());
        work += mpz_size(entry) * mpz_size(entry);
      }
      if (work > most_limb_products) return std::nullopt;
    }
    if (pivot != 0) previous = pivot;
  }
  return true;
}

std::optional<bool> is_exactly_semidefinite(const ExactEntries& symmetric) {
  constexpr std::size_t most_rows = 200;
  constexpr std::size_t most_denominator_limbs = 200;
  std::map<Index, Rational> excess;
  for (const auto& [at, value] : symmetric) {
    if (at.first == at.second && value < 0) return false;
    excess[at.first] += at.first == at.second || value < 0 ? value : Rational(-value);
  }
  if (std::ranges::all_of(excess, [](const auto& row) { return row.second >= 0; })) return true;
  if (excess.size() > most_rows) return std::nullopt;

  mpz_class denominator = 1;
  for (const auto& [at, value] : symmetric) {
    denominator = lcm(denominator, value.get_den());
    if (mpz_size(denominator.get_mpz_t()) > most_denominator_limbs) return std::nullopt;
  }
  std::map<Index, std::size_t> place;
  std::vector<std::vector<mpz_class>> rows;
  for (const auto& row : excess) {
    place[row.first] = rows.size();
    rows.emplace_back(rows.size() + 1);
  }
  for (const auto& [at, value] : symmetric) {
    if (at.first >= at.second)
      rows[place[at.first]][place[at.second]] = denominator / value.get_den() * value.get_num();
  }
  constexpr std::size_t most_limb_products = 200'000'000;
  return has_no_negative_pivot(std::move(rows), most_limb_products);
}

}  // namespace halpern::detail
