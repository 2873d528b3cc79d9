cmake_minimum_required(VERSION 3.22)
project(caudal VERSION 0.1.0 DESCRIPTION "Engine for pressurised water networks" LANGUAGES CXX)

option(CAUDAL_TESTS "Build the tests and benchmarks" ON)
option(CAUDAL_UNITY "Compile each folder as one unit" ON)
option(CAUDAL_WERROR "Treat compiler warnings as errors" OFF)
option(CAUDAL_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(CAUDAL_FUZZ "Build the fuzzers; needs Clang, and is meant to go with CAUDAL_SANITIZE" OFF)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(BuildSettings)

find_package(AMD REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Threads REQUIRED)
find_path(TOMLPLUSPLUS_INCLUDE_DIR toml++/toml.h REQUIRED)

# Each layer depends on the one before it alone.
add_subdirectory(solvers)
add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(tools)

if(CAUDAL_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
if(CAUDAL_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
