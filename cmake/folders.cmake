# Adds every .cpp file below the given folders to a target. Each folder is one unity unit, because parsing Eigen
# again for every short file would take most of the build and of the lint.
function(halpern_add_folders target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra $<$<BOOL:${HALPERN_WERROR}>:-Werror>)
  # Without this a compiler may fuse a * b + c on some processors only, and a seed would give different samples there.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    foreach(source IN LISTS sources)
      if(source MATCHES "_simd\\.cpp$")
        # Highway includes such a file again for each instruction set, so it must stand alone.
        set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O2)
      else()
        get_filename_component(parent ${source} DIRECTORY)
        string(MAKE_C_IDENTIFIER ${parent} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
      endif()
    endforeach()
  endforeach()
endfunction()

# The names of the folders directly below `parent` that hold a .cpp file.
function(halpern_source_folders result parent)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/${parent} ${PROJECT_SOURCE_DIR}/${parent}/*/*.cpp)
  list(TRANSFORM sources REPLACE "/.*" "")
  list(REMOVE_DUPLICATES sources)
  set(${result} ${sources} PARENT_SCOPE)
endfunction()
