file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(caudal ${sources})
target_link_libraries(caudal PRIVATE caudal_io CLI11::CLI11)

# Arguments are parsed once, and optimising CLI11 would double the time to compile it.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
