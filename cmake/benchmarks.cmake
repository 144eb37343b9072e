# bench/NAME/*.cpp is the program bench_NAME. A file named *_baseline.cpp gets the best flags for this processor,
# while the library keeps its portable ones.
halpern_source_folders(benchmarks bench)
foreach(name IN LISTS benchmarks)
  add_executable(bench_${name})
  halpern_add_folders(bench_${name} bench/${name})
  target_link_libraries(bench_${name} PRIVATE halpern_certify fmt::fmt hwy::hwy)
  file(GLOB baselines CONFIGURE_DEPENDS bench/${name}/*_baseline.cpp)
  if(baselines)
    # Eigen aligns and allocates differently under other flags, so a baseline gets its own copy of the namespace.
    set_source_files_properties(${baselines} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
      COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast;-Wno-maybe-uninitialized;-Wno-unknown-warning-option"
      COMPILE_DEFINITIONS "Eigen=BaselineEigen;NDEBUG")
  endif()
endforeach()
