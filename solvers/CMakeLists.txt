caudal_layer(caudal_solvers)
target_link_libraries(caudal_solvers PUBLIC caudal_platform hwy::hwy Threads::Threads
                                     PRIVATE SuiteSparse::AMD Eigen3::Eigen Sundials::kinsol)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    # Kernels are compiled for AVX-512, AVX2 and the baseline alone.
    set(unused "HWY_SSSE3|HWY_SSE4")
    if(hwy_VERSION VERSION_GREATER_EQUAL 1.3)
        string(APPEND unused "|HWY_AVX3_DL|HWY_AVX3_ZEN4|HWY_AVX3_SPR|HWY_AVX10_2")
    endif()
    target_compile_definitions(caudal_solvers PUBLIC "HWY_DISABLED_TARGETS=(${unused})")
elseif(EMSCRIPTEN)
    # Highway 1.0 has no doubles for WebAssembly. Clang turns its portable code into vectors.
    target_compile_definitions(caudal_solvers PUBLIC HWY_COMPILE_ONLY_EMU128)
else()
    # Every arm64 has NEON. The kernels keep vectors in structures, which those of SVE cannot be.
    target_compile_definitions(caudal_solvers PUBLIC HWY_COMPILE_ONLY_STATIC)
endif()
set_source_files_properties(laplacian_system.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=fast)
