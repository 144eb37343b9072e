# Adds every .cpp and .ipp file below the given folders to a target, as unity units: parsing Eigen and instantiating it for
# BigFloat again in every short file would take most of the build and of the lint. So file-local names must be unique
# within a target. A Dev build has a unit for each folder, to recompile less after an edit.
function(halpern_add_folders target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${HALPERN_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 19)
    # It warns of a deprecated call inside the std::stable_sort of GCC 12's library.
    target_compile_options(${target} PRIVATE -Wno-deprecated-declarations)
  endif()
  # GCC spends much of a large unit's time collecting its own garbage, unless it may use a gigabyte first.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1048576>)
  # Without this a compiler may fuse a * b + c on some processors only, and a seed would give different samples there.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
      ${PROJECT_SOURCE_DIR}/${folder}/*.cpp ${PROJECT_SOURCE_DIR}/${folder}/*.ipp)
    target_sources(${target} PRIVATE ${sources})
    foreach(source IN LISTS sources)
      if(source MATCHES "_simd\\.cpp$")
        # Highway includes such a file again for each instruction set, so it must stand alone.
        # GCC would put off a loop's sums until its end, where they no longer fit the registers, and pair scalars that
        # were stored apart, which stalls their load.
        set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
          COMPILE_OPTIONS "-O2;$<$<CXX_COMPILER_ID:GNU>:-fno-tree-ter>;-fno-tree-slp-vectorize")
      else()
        halpern_unity_group(group ${target} ${source})
        set_source_files_properties(${source} PROPERTIES LANGUAGE CXX UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
endfunction()

function(halpern_unity_group result target source)
  if(source MATCHES "^tests/types/")
    string(MAKE_C_IDENTIFIER ${source} group)  # each compiles the whole library again, and needs the memory
  elseif(CMAKE_BUILD_TYPE STREQUAL "Dev")
    get_filename_component(folder ${source} DIRECTORY)
    string(MAKE_C_IDENTIFIER ${folder} group)
  elseif(source MATCHES "^src/halpern/(io|certificates|storage|parallel|scalars|recurrence)/")
    set(group halpern_text)
  elseif(source MATCHES "^src/halpern/(restarted|refine|pivoting|semidefinite|families/program|linear)/|_(scheme|polisher|structure)\\.cpp$")
    set(group halpern_factorising)
  elseif(source MATCHES "^certify/(horizon|own|rates)/")
    set(group halpern_own_methods)
  else()
    set(group ${target})
  endif()
  set(${result} ${group} PARENT_SCOPE)
endfunction()

# The names of the folders directly below `parent` that hold a .cpp file.
function(halpern_source_folders result parent)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${parent} ${PROJECT_SOURCE_DIR}/${parent}/*/*.cpp)
  list(TRANSFORM sources REPLACE "/.*" "")
  list(REMOVE_DUPLICATES sources)
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
