#pragma once

#include <span>
#include <string_view>

/// Files as they were at the build. cmake/embedded.cmake writes the definitions.
namespace halpern::detail {

struct EmbeddedFile {
  std::string_view path;  ///< below its folder
  std::string_view text;
};

/// Every file of the Coq development, in proofs-check/coq.
std::span<const EmbeddedFile> proof_sources();
/// Those of examples/methods.
std::span<const EmbeddedFile> example_methods();

}  // namespace halpern::detail
