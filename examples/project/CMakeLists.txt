# A project that uses an installed halpern, or with -DHALPERN_GIT_URL=... fetches and builds it.
cmake_minimum_required(VERSION 3.22)
project(uses_halpern LANGUAGES CXX)

if(HALPERN_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(halpern GIT_REPOSITORY ${HALPERN_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(halpern)
else()
  find_package(halpern 0.1 REQUIRED)
endif()

add_executable(solve_game solve_game.cpp)
target_link_libraries(solve_game PRIVATE halpern::halpern)
