#pragma once

#include "certify/coq/check_proof.hpp"
#include "certify/coq/screen.hpp"

/// The two Coq files with which `halpern check` questions a file that Coq has accepted as the module Certified. The
/// audit prints what its theorem says. The confirmation then proves what was read from that, so no misreading can pass.
namespace halpern::detail {

/// A kind of file, known by the theorem of the library that it applies.
struct ProofKind {
  std::string_view soundness;
  std::string_view module;
  std::string_view theorem;    ///< the file's
  std::string_view predicate;  ///< the library's
  std::string_view arguments;  ///< the file's
  std::string_view meaning;
};

/// It also writes what the file assumes to assumptions.out.
std::string audit_source(const ProofKind& kind, const ScreenedProof& proof);

/// A name of the library that the audit found to be reused; else empty.
std::string_view redefined_name(std::string_view audit_output);

struct AuditReading {
  ProofCheck claimed;        ///< what may be reported once Coq accepts the confirmation
  std::string confirmation;  ///< a Coq file
  std::string unreadable;    ///< what Coq could not compute to a plain value, if anything; the rest is then void
};

AuditReading read_audit(const ProofKind& kind, const ScreenedProof& proof, std::string_view output);

}  // namespace halpern::detail
