file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(CAUDAL_SANITIZE)
    list(FILTER sources EXCLUDE REGEX allocation)  # The sanitizers bring their own.
endif()
add_executable(caudal ${sources})
target_link_libraries(caudal PRIVATE caudal_io CLI11::CLI11)

# Arguments are parsed once, and full optimisation would double the time to compile CLI11.
caudal_optimise_lightly(command_line.cpp)

include(static_runtime/StaticRuntime.cmake)
