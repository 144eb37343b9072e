include(${CMAKE_CURRENT_LIST_DIR}/link_dependencies.cmake)

# Headers that only the build needs.
halpern_find(nlohmann_json nlohmann-json3-dev)
halpern_find(CLI11 libcli11-dev)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h)
halpern_require(RANDOM123_INCLUDE_DIR librandom123-dev)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h)
halpern_require(FAST_FLOAT_INCLUDE_DIR libfast-float-dev)

if(halpern_missing)
  halpern_describe_missing(message)
  message(FATAL_ERROR "${message}")
endif()
