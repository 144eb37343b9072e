#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "certify/coq/proof_cache.hpp"
#include "halpern/scalars/rational.hpp"

namespace halpern::detail {

/// What Coq made of a file that `--coq` wrote. A rejection shows that the file is no proof, and refutes nothing.
struct ProofCheck {
  bool proved = false;
  std::string reason{};  ///< for a rejection
  std::string theorem{};
  /// In Coq's words. It is the library's own definition at the file's numbers, whatever the file's text looks like.
  std::string statement{};
  std::string meaning{};
  std::string problem{};  ///< for an answer: its sense and size, as Coq counts them
  std::optional<Rational> lower{};
  std::optional<Rational> upper{};
  bool relaxation = false;  ///< the file says that its program leaves out the integrality of some columns
};

/// Throws InputError if the file cannot be read, or Coq is missing or cannot run.
ProofCheck check_proof(const std::filesystem::path& file, const ProofCache::Teller& tell);

}  // namespace halpern::detail
