#pragma once

#include <string>

#include "halpern/certificates/certificate.hpp"

namespace halpern {

/// A Coq file that states the certificate's bound as the theorem `certified_rate`, and proves it by running Coq's own
/// checker on the rows. `./check proofs FILE.v` compiles it. Nothing is checked here.
std::string coq_source(const Certificate& certificate);

}  // namespace halpern
