# The package is laid out in the build folder as a wheel has it, so that tests can import it there.
if(NOT CAUDAL_PYTHON)
    return()
endif()
set(package "${PROJECT_BINARY_DIR}/python/caudal")

execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(caudal_python NB_STATIC NB_SUPPRESS_WARNINGS ${sources})
target_link_libraries(caudal_python PRIVATE caudal_io)
set_target_properties(caudal_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}")
caudal_unity(caudal_python)
# nanobind's own sources are not ours to warn of or to lint.
target_compile_options(nanobind-static PRIVATE -w)
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON)

file(MAKE_DIRECTORY "${package}/bin" "${package}/lib")
file(GLOB modules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.py caudal/*.py)
foreach(module IN LISTS modules)
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${module}" "${package}/../${module}" SYMBOLIC)
endforeach()
file(CREATE_LINK ../../../caudal "${package}/bin/caudal" SYMBOLIC)
file(CREATE_LINK ../../../libepanet2.so "${package}/lib/libepanet2.so" SYMBOLIC)
