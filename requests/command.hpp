#pragma once

#include <map>

#include "requests/host.hpp"
#include "requests/option.hpp"
#include "requests/output.hpp"
#include "requests/report/page.hpp"
#include "requests/run_record.hpp"

/// Each command is one function, `Reply run(const SomeRequest&, Host&)`. It prints nothing and writes no result.
namespace halpern::requests {

enum class ExitStatus {
  success = 0,  ///< done, converged or proved
  failure = 1,  ///< refuted, or the tolerance was not reached
  bad_input = 2,
  undecided = 3,
};

struct Reply {
  Json fields;
  std::string summary;
  ExitStatus status = ExitStatus::success;
  std::optional<Page> report{};
  std::vector<std::vector<std::string>> trace{};  ///< the first row names the columns
  std::map<std::string, std::string> files{};     ///< other contents, by the flag that says where they go
  std::string failure{};                          ///< of something that the result outlives
};

/// A request that is being filled in, good for one run.
struct Command {
  /// Throws OptionError for a value that the option does not take.
  void set(const Option& option, const Value& value);
  /// Refuses, before any work is spent, a file to write that cannot be written, is named twice, or is an input. Warns
  /// of one whose name promises another format.
  void check_files(Host& host) const;
  /// Hands the reply to the host, with "format" before its fields and the record after them, and writes its files.
  void deliver(Reply reply, Host& host) const;

  std::string name;  ///< "solve", or two words such as "certify facts"
  std::string summary;
  std::string example;
  Options options;
  std::function<Reply(Host&)> run;
  std::vector<std::pair<std::string, std::string>> paths{};  ///< each file that was given, after its option
  RunRecord record{};
};

/// Command::run, which also keeps the request alive for the options.
template <class Request>
std::function<Reply(Host&)> running(std::shared_ptr<Request> request) {
  return [request = std::move(request)](Host& host) { return run(*request, host); };
}

/// --output, and --report with it.
Options output_options();
Options output_options(bool& report);

/// Calls `work.template operator()<T>()` with T = double, or with T = BigFloat of so many bits.
template <class Work>
auto with_precision(std::optional<long> bits, Work work) {
  if (!bits) return work.template operator()<double>();
  const Precision precision(*bits);
  return work.template operator()<BigFloat>();
}

}  // namespace halpern::requests
