# Each folder with a CMakeLists.txt is a program or a library that people use.
file(GLOB tools CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(tool IN LISTS tools)
    get_filename_component(folder "${tool}" DIRECTORY)
    add_subdirectory("${folder}")
endforeach()
