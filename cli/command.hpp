#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/host.hpp"
#include "halpern/scalars/scalar.hpp"

namespace halpern::cli {

enum class ExitStatus {
  success = 0,  ///< done, converged or proved
  failure = 1,  ///< refuted, or the tolerance was not reached
  bad_input = 2,
  undecided = 3,
};

/// "--steps" with the value "N"; "--json" with no value; or a required positional argument, such as "PROBLEM".
struct Option {
  std::string name;
  std::string value;
  std::string help;
  bool repeatable = false;
};

using Options = std::vector<Option>;

Options join(std::initializer_list<Options> groups);

/// What the user typed for a command's options. Each reader throws InputError naming the option and the rule.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>>;

  Arguments(Values values, std::string command_line, Host& host)
      : values_(std::move(values)), line_(std::move(command_line)), host_(&host) {}

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> number(const std::string& name) const;
  /// A whole number in a range; "1e6" is one.
  [[nodiscard]] std::optional<std::int64_t> integer(const std::string& name, std::int64_t smallest,
                                                    std::int64_t largest) const;
  /// --seed, which is 0 unless given.
  [[nodiscard]] std::uint64_t seed() const;
  /// --precision; absent for double.
  [[nodiscard]] std::optional<long> precision() const;
  /// --threads, which is every core unless given.
  [[nodiscard]] int threads() const;

  /// The whole command, as the host would have it typed.
  [[nodiscard]] const std::string& command_line() const { return line_; }
  [[nodiscard]] Host& host() const { return *host_; }

 private:
  [[nodiscard]] std::optional<mpz_class> whole(const std::string& name, const mpz_class& smallest,
                                               const mpz_class& largest) const;

  Values values_;
  std::string line_;
  Host* host_;
};

struct Command {
  std::string name;  ///< "solve", or two words such as "certify facts"
  std::string summary;
  std::string example;
  Options options;
  std::function<ExitStatus(const Arguments&)> run;
};

/// Calls `work.template operator()<T>()` with T = double, or with T = BigFloat under --precision.
template <class Work>
ExitStatus with_precision(const Arguments& arguments, Work work) {
  const std::optional<long> bits = arguments.precision();
  if (!bits) return work.template operator()<double>();
  const Precision precision(*bits);
  return work.template operator()<BigFloat>();
}

}  // namespace halpern::cli
