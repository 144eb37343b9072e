cmake_minimum_required(VERSION 3.22)
project(halpern VERSION 0.1.0 LANGUAGES CXX)

option(HALPERN_TESTS "Build the tests and the examples" OFF)
option(HALPERN_BENCHMARKS "Build the benchmarks" OFF)
option(HALPERN_MPI "Let the command share its work under mpirun" OFF)
option(HALPERN_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, Debug, or Dev (quick to compile, assertions on)" FORCE)
endif()
set(CMAKE_CXX_FLAGS_DEV "-O1")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)

include(cmake/dependencies.cmake)
include(cmake/folders.cmake)

add_library(halpern STATIC)
add_library(halpern::halpern ALIAS halpern)
halpern_add_folders(halpern src/halpern)
target_include_directories(halpern PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_compile_definitions(halpern PRIVATE HALPERN_VERSION="${PROJECT_VERSION}")
target_link_libraries(halpern
  PUBLIC Eigen3::Eigen PkgConfig::MPFR PkgConfig::GMPXX Threads::Threads
  PRIVATE fmt::fmt hwy::hwy tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json ZLIB::ZLIB)

add_library(halpern_certify STATIC)
add_library(halpern::certify ALIAS halpern_certify)
halpern_add_folders(halpern_certify proofs-check/claims certify)
target_include_directories(halpern_certify PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/proofs-check>)
target_link_libraries(halpern_certify PUBLIC halpern ${MPFI_LIBRARY} PRIVATE fmt::fmt nlohmann_json::nlohmann_json)

add_executable(halpern_command)
halpern_add_folders(halpern_command cli)
set_target_properties(halpern_command PROPERTIES OUTPUT_NAME halpern)
target_link_libraries(halpern_command PRIVATE halpern_certify fmt::fmt nlohmann_json::nlohmann_json CLI11::CLI11)
# The command only parses and prints, so optimising it would cost build time and buy nothing.
target_compile_options(halpern_command PRIVATE -O0)
if(HALPERN_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  # The flags go to this one file, so that switching MPI on does not rebuild the command.
  list(TRANSFORM MPI_CXX_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE mpi_includes)
  set_source_files_properties(cli/cluster/cluster.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS "-DHALPERN_MPI;-DOMPI_SKIP_MPICXX;${mpi_includes}")
  target_link_libraries(halpern_command PRIVATE ${MPI_CXX_LIBRARIES})
endif()

if(HALPERN_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()
if(HALPERN_BENCHMARKS)
  include(cmake/benchmarks.cmake)
endif()
