# Some files go into the library as text, so that `halpern check` and `certify method storm` need no other file.
function(halpern_embed function folder pattern)
  set(root ${PROJECT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE paths CONFIGURE_DEPENDS RELATIVE ${root} ${root}/${pattern})
  set(embedded "")
  foreach(path IN LISTS paths)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/${path})
    file(READ ${root}/${path} text)
    string(APPEND embedded "      {\"${path}\", R\"file(${text})file\"},\n")
  endforeach()

  set(generated ${PROJECT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${generated} @ONLY CONTENT [[
#include "certify/embedded_files.hpp"

std::span<const halpern::detail::EmbeddedFile> halpern::detail::@function@() {
  static const EmbeddedFile files[] = {
@embedded@  };
  return files;
}
]])
  target_sources(halpern_certify PRIVATE ${generated})
endfunction()

halpern_embed(proof_sources proofs-check/coq *.v)
halpern_embed(example_methods examples/methods *.method)
