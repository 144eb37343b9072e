#include "requests/proofs/check_command.hpp"

#include <fmt/core.h>

#include <sstream>

#include "certify/coq/check_proof.hpp"
#include "requests/output.hpp"

namespace halpern::requests {
namespace {

std::string proof_summary(const detail::ProofCheck& check) {
  if (!check.proved) {
    std::string text = "rejected: ";
    std::istringstream lines(check.reason);
    for (std::string line; std::getline(lines, line);) text += printable(line) + "\n";
    return text;
  }
  std::vector<std::vector<std::string>> rows{{"meaning", check.meaning}};
  if (!check.problem.empty()) rows.push_back({"problem", check.problem});
  if (check.relaxation) {
    rows.push_back({"relaxation", "this theorem is about the relaxation, in which integer columns may be fractions"});
  }
  if (check.lower) rows.push_back({"lower", to_exact_string(*check.lower)});
  if (check.upper) rows.push_back({"upper", to_exact_string(*check.upper)});
  rows.push_back({"verdict", "Coq proved this theorem, assuming only the axioms of the real numbers"});
  return fmt::format("Theorem {} :\n{}\n\n{}", check.theorem, check.statement, aligned(rows));
}

}  // namespace

Reply run(const CheckRequest& request, Host& host) {
  host.expect_interrupts();  // to end Coq and remove its files
  const detail::ProofCheck check =
      detail::check_proof(request.file.value(), [&](std::string_view note) { host.tell(note); });
  const auto text = [](const std::string& value) { return value.empty() ? Json() : Json(value); };
  const auto number = [](const std::optional<Rational>& value) {
    return value ? Json(to_exact_string(*value)) : Json();
  };
  return {{{"verdict", check.proved ? "proved" : "rejected"},
           {"theorem", text(check.theorem)},
           {"statement", text(check.statement)},
           {"lower", number(check.lower)},
           {"upper", number(check.upper)},
           {"relaxation", check.relaxation},
           {"reason", text(check.reason)}},
          proof_summary(check),
          check.proved ? ExitStatus::success : ExitStatus::failure};
}

Command check_command() {
  const auto request = std::make_shared<CheckRequest>();
  const Options own{
      {"FILE", "FILE", "A file from the --coq of verify, certify schedule or certify method", request->file}};
  return {"check", "Have Coq check a file that --coq wrote, and print its theorem",
          "halpern check answer.v\n\n"
          "The exit status is 0 if it is proved, 1 if it is rejected, and 2 if it cannot be read or Coq is missing.",
          join({own, output_options()}), running(request)};
}

}  // namespace halpern::requests
