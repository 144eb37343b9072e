find_package(Catch2 2 REQUIRED)
find_package(rapidcheck REQUIRED)
include(Catch)

set(skipped_status 77)

add_library(halpern_test_support STATIC)
halpern_add_folders(halpern_test_support tests/support)
target_compile_options(halpern_test_support PRIVATE -O0)
target_compile_definitions(halpern_test_support PRIVATE
  HALPERN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(halpern_test_support PUBLIC
  halpern_certify Catch2::Catch2 hwy::hwy rapidcheck fmt::fmt nlohmann_json::nlohmann_json)

# tests/AREA/*.cpp is the program test_AREA.
halpern_source_folders(areas tests)
list(REMOVE_ITEM areas support)
foreach(area IN LISTS areas)
  add_executable(test_${area})
  halpern_add_folders(test_${area} tests/${area})
  target_link_libraries(test_${area} PRIVATE halpern_test_support)
  # The code under test is in the optimised libraries.
  target_compile_options(test_${area} PRIVATE -O0)
  catch_discover_tests(test_${area} TEST_PREFIX "${area}: " PROPERTIES SKIP_RETURN_CODE ${skipped_status} TIMEOUT 600)
endforeach()

# tests/AREA/NAME.sh and tests/AREA/test_NAME.py drive the built command.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} tests/*/*.sh tests/*/test_*.py)
foreach(script IN LISTS scripts)
  if(script MATCHES "\\.py$")
    set(interpreter python3 -B)
  else()
    set(interpreter bash)
  endif()
  add_test(NAME ${script} COMMAND ${interpreter} ${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${script} PROPERTIES SKIP_RETURN_CODE ${skipped_status} TIMEOUT 600
    ENVIRONMENT "HALPERN=$<TARGET_FILE:halpern_command>;HALPERN_BUILD=${PROJECT_BINARY_DIR}")
endforeach()

# An example exits with 0 only if it got the answer that it describes.
file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(example IN LISTS examples)
  get_filename_component(name ${example} NAME_WE)
  add_executable(example_${name} ${example})
  target_link_libraries(example_${name} PRIVATE halpern::certify)
  add_test(NAME "example: ${name}" COMMAND example_${name})
endforeach()
