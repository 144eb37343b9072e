#include "cli/command.hpp"

#include <sched.h>

#include "halpern/error.hpp"

namespace halpern::cli {

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(values_.at(name).back()) : std::nullopt;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>{};
}

std::optional<Rational> Arguments::number(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  std::optional<Rational> value = try_parse_rational(*text(name));
  if (!value)
    throw InputError(name + " is '" + *text(name) + "', but must be a finite number such as 0.1, 1e-6 or 1/3");
  return value;
}

std::optional<mpz_class> Arguments::whole(const std::string& name, const mpz_class& smallest,
                                          const mpz_class& largest) const {
  if (!has(name)) return std::nullopt;
  const std::optional<Rational> value = try_parse_rational(*text(name));
  if (!value || value->get_den() != 1 || *value < smallest || *value > largest) {
    throw InputError(name + " is '" + *text(name) + "', but must be a whole number from " + smallest.get_str() +
                     " to " + largest.get_str());
  }
  return value->get_num();
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t smallest,
                                               std::int64_t largest) const {
  const std::optional<mpz_class> value = whole(name, smallest, largest);
  return value ? std::optional(value->get_si()) : std::nullopt;
}

std::uint64_t Arguments::seed() const {
  return whole("--seed", 0, std::numeric_limits<std::uint64_t>::max()).value_or(0).get_ui();
}

std::optional<long> Arguments::precision() const {
  return integer("--precision", smallest_precision, largest_precision);
}

int Arguments::threads() const {
  constexpr int most_threads = 4096;
  cpu_set_t allowed;
  const int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
  return static_cast<int>(integer("--threads", 1, most_threads).value_or(cores));
}

}  // namespace halpern::cli
