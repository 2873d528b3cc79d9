# Compiler settings that every target shares, and the way a folder becomes a layer.

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(NOT EMSCRIPTEN)
    set(CMAKE_POSITION_INDEPENDENT_CODE ON)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

find_program(CCACHE ccache)
if(CCACHE AND NOT CAUDAL_PRECOMPILE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE}")
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -fno-math-errno -fno-trapping-math -ffp-contract=off -fopenmp-simd)
if(NOT APPLE AND NOT EMSCRIPTEN)
    add_link_options(-Wl,--as-needed)
endif()
if(CAUDAL_WERROR)
    add_compile_options(-Werror)
endif()
if(CAUDAL_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1
                        -D_GLIBCXX_ASSERTIONS)
    # Their checks keep loops from being vectorised, of which Clang would warn.
    add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)
    add_link_options(-fsanitize=address,undefined)
endif()
if(CAUDAL_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# The folders in which a run spends its time. The others word, draw and arrange what these compute,
# and are optimised lightly, which takes a third off the time to compile them.
set(hot_folders solvers engine/batch engine/design/pipes engine/doctor engine/hydraulics engine/model
    engine/quality engine/results engine/run engine/sewer engine/surge engine/surge/devices io/csv
    io/files io/hyd io/inp io/out io/rpt io/sewer io/study io/text tools/python/native tools/toolkit)
# Under the sanitizers only these are optimised at all. Without that, the tests would take an hour.
set(hottest_folders solvers engine/hydraulics engine/quality engine/surge)

# For a file that is slow to compile and has little to do. Not -O0: the linker keeps one copy of each
# template's code, and would give the whole program this file's slow strings and vectors.
function(caudal_optimise_lightly source)
    set_source_files_properties("${source}" PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endfunction()

# Compiles each folder of a target as one unit. Parsing library headers is most of the cost of
# building and linting, and this does it once for a folder. So file-local names must be unique
# within their folder. A file that Highway compiles for several instruction sets stays alone.
function(caudal_unity target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${CAUDAL_UNITY} UNITY_BUILD_MODE GROUP)
    if(CAUDAL_PRECOMPILE AND NOT target STREQUAL caudal_platform)
        target_precompile_headers(${target} PRIVATE "${PROJECT_SOURCE_DIR}/cmake/precompiled.hpp")
    endif()
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        get_filename_component(path "${source}" ABSOLUTE)
        file(STRINGS "${path}" includes_itself REGEX "hwy/foreach_target.h")
        get_filename_component(folder "${path}" DIRECTORY)
        file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${folder}")
        if(NOT includes_itself)
            string(MAKE_C_IDENTIFIER "${folder}" group)
            set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
            set(source "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx")
        endif()
        if(CAUDAL_SANITIZE AND folder IN_LIST hottest_folders)
            set_source_files_properties("${source}" PROPERTIES COMPILE_OPTIONS -O1
                                        SKIP_PRECOMPILE_HEADERS ON)
        elseif(NOT folder IN_LIST hot_folders AND NOT folder MATCHES "^tests")
            caudal_optimise_lightly("${source}")
        endif()
    endforeach()
endfunction()

# Makes a static library of every source file below the current folder.
function(caudal_layer name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    add_library(${name} STATIC ${sources})
    target_include_directories(${name} PUBLIC "${PROJECT_SOURCE_DIR}")
    caudal_unity(${name})
endfunction()
