#include "certify/coq/check_proof.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <sstream>

#include "certify/coq/audit.hpp"
#include "halpern/error.hpp"
#include "halpern/io/input/input_log.hpp"

namespace halpern::detail {
namespace {

constexpr std::string_view rate_meaning = "the bound holds at every step, on every problem with these constants";
constexpr std::string_view every_distance_meaning =
    "the bound holds at every step, on every problem with these constants, whatever its distance D";
constexpr std::string_view two_parts = "at_zero per_distance";

/// Files of earlier releases must keep their row.
constexpr std::array proof_kinds{
    ProofKind{"storm_certificate_sound", "Soundness", "certified_rate", "storm_guarantee", "certificate", rate_meaning},
    ProofKind{"anchored_certificate_sound", "Soundness", "certified_rate", "anchored_guarantee", "certificate",
              rate_meaning},
    ProofKind{"single_call_certificate_sound", "Soundness", "certified_rate", "single_call_guarantee", "certificate",
              rate_meaning},
    ProofKind{"moving_anchor_rate", "MovingSoundness", "certified_rate", "moving_guarantee", "certificate",
              rate_meaning},
    ProofKind{"storm_every_distance_sound", "EveryDistance", "certified_rate", "storm_for_every_distance", two_parts,
              every_distance_meaning},
    ProofKind{"anchored_every_distance_sound", "EveryDistance", "certified_rate", "anchored_for_every_distance",
              two_parts, every_distance_meaning},
    ProofKind{"single_call_every_distance_sound", "EveryDistance", "certified_rate", "single_call_for_every_distance",
              two_parts, every_distance_meaning},
    ProofKind{"method_certificate_sound", "MethodCertificate", "certified_rate", "method_guarantee", "claim",
              rate_meaning},
    ProofKind{"value_between_sound", "Answer", "certified_answer", "value_between", "game lower upper",
              "the game's value is at least lower and at most upper"},
    ProofKind{"optimum_between_sound", "Answer", "certified_answer", "optimum_between", "program lower upper",
              "the program is feasible, and its optimum is at least lower and at most upper"},
    ProofKind{"optimum_at_least_sound", "Answer", "certified_answer", "optimum_at_least", "program lower",
              "the program's optimum, which may be infinite, is at least lower"},
    ProofKind{"optimum_at_most_sound", "Answer", "certified_answer", "optimum_at_most", "program upper",
              "the program's optimum, which may be infinite, is at most upper"},
    ProofKind{"infeasible_sound", "Answer", "certified_answer", "infeasible", "program",
              "no point meets the program's constraints"},
    ProofKind{"unbounded_sound", "Answer", "certified_answer", "unbounded", "program",
              "the program has feasible points that are better than any given value"},
};

/// The axioms on which the real numbers of Coq's standard library rest.
constexpr std::array<std::string_view, 4> real_number_axioms{
    "ClassicalDedekindReals.sig_forall_dec", "ClassicalDedekindReals.sig_not_dec", "Classical_Prop.classic",
    "FunctionalExtensionality.functional_extensionality_dep"};

/// Print Assumptions starts a line with each axiom, and with each definition that escaped a check of the kernel.
std::string foreign_assumptions(const std::string& printed) {
  std::string names;
  std::istringstream lines(printed);
  for (std::string line; std::getline(lines, line);) {
    const std::string name = line.substr(0, line.find(' '));
    if (name.empty() || line == "Axioms:" || line == "Closed under the global context") continue;
    if (std::ranges::find(real_number_axioms, name) == real_number_axioms.end()) names += " " + name;
  }
  return names;
}

/// Coq's error, without what the file printed before it, and without the whole of a large term.
std::string coq_complaint(std::string_view output) {
  constexpr std::size_t longest = 1500;
  const std::size_t place = output.rfind("File \"./");
  const std::string_view error = place == std::string_view::npos ? output : output.substr(place);
  return std::string(error.substr(0, std::min(error.find_last_not_of(" \n") + 1, longest)));
}

class AuditFolder {
 public:
  AuditFolder() {
    std::string name = std::filesystem::temp_directory_path() / "halpern-check-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), "cannot make " + name);
    path_ = name;
  }
  ~AuditFolder() {
    std::error_code ignored;
    remove_all(path_, ignored);
  }
  AuditFolder(const AuditFolder&) = delete;
  AuditFolder& operator=(const AuditFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace

ProofCheck check_proof(const std::filesystem::path& file, const ProofCache::Teller& tell) {
  std::optional<std::string> text = contents_of(file);
  if (!text) throw InputError("cannot read the certificate " + file.string());
  Sha256 hash;
  hash.add(*text);
  InputLog::add(file, hash);
  Coqc coqc;

  const ScreenedProof proof = screen_proof(std::move(*text));
  if (!proof.objection.empty()) return {.reason = fmt::format("{}, {}", file.string(), proof.objection)};
  const auto* kind = std::ranges::find_if(proof_kinds, [&](const ProofKind& known) {
    return proof.proof_words.contains(std::string(known.soundness)) && proof.imports.size() == 1 &&
           proof.imports[0] == known.module;
  });
  if (kind == proof_kinds.end()) {
    return {.reason = file.string() + " does not import and apply a checker's theorem, as a file from --coq does"};
  }

  const ProofCache proofs(std::move(coqc), tell);
  const AuditFolder scratch;
  proofs.provide(kind->module);
  Coqc::Outcome outcome = proofs.compile(scratch.path(), "Certified.v", proof.text);
  if (!outcome.accepted && proofs.repair(kind->module, scratch.path())) {
    outcome = proofs.compile(scratch.path(), "Certified.v", proof.text);
  }
  if (!outcome.accepted) {
    return {.reason = fmt::format("Coq does not accept {}\n{}", file.string(), coq_complaint(outcome.output))};
  }

  outcome = proofs.compile(scratch.path(), "Audit.v", audit_source(*kind, proof));
  if (const std::string_view name = redefined_name(outcome.output); !name.empty()) {
    return {.reason = fmt::format("{} redefines {}, which is a name of the library", file.string(), name)};
  }
  if (!outcome.accepted) {
    return {.reason = fmt::format("{} in {} does not state the library's {} of the file's numbers\n{}", kind->theorem,
                                  file.string(), kind->predicate, coq_complaint(outcome.output))};
  }
  const std::string assumed = foreign_assumptions(contents_of(scratch.path() / "assumptions.out").value());
  if (!assumed.empty()) return {.reason = "admitted or assumed, beyond the axioms of the real numbers:" + assumed};

  const AuditReading reading = read_audit(*kind, proof, outcome.output);
  if (!reading.unreadable.empty()) {
    return {.reason = fmt::format("{} does not say plainly what it proves: Coq cannot compute {}", file.string(),
                                  reading.unreadable)};
  }
  outcome = proofs.compile(scratch.path(), "Confirmation.v", reading.confirmation);
  if (!outcome.accepted) {
    return {.reason = fmt::format("Coq does not confirm the statement that was read from {}\n{}", file.string(),
                                  coq_complaint(outcome.output))};
  }
  return reading.claimed;
}

}  // namespace halpern::detail
