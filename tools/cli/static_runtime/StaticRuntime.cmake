# Loading the C++ library and those that depend on it is a third of a small model's whole run. So on
# Linux the program holds its own copy of each, if the system has them all as archives. The C library
# stays shared, since it loads CHOLMOD and the tables of code pages.

option(CAUDAL_STATIC_RUNTIME "Link the program's libraries into it where that is possible" ON)
if(NOT CAUDAL_STATIC_RUNTIME OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR CMAKE_CROSSCOMPILING
   OR CAUDAL_SANITIZE OR CAUDAL_FUZZ OR NOT fmt_VERSION MATCHES "^9[.]")  # See fmt.cpp.
    return()
endif()

# An archive must be of the same release as the headers, so it is taken only from beside them.
cmake_path(GET AMD_LIBRARY PARENT_PATH folder)
cmake_path(IS_PREFIX folder "${pugixml_DIR}" NORMALIZE share_folder)
set(archives "${folder}/libamd.a" "${folder}/libsuitesparseconfig.a" "${folder}/libpugixml.a")
set(runtime -static-libstdc++ -static-libgcc)

include(CheckCXXSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES "${AMD_INCLUDE_DIR}")
set(CMAKE_REQUIRED_LIBRARIES ${archives})
set(CMAKE_REQUIRED_LINK_OPTIONS ${runtime})
check_cxx_source_compiles([[
    #include <amd.h>
    #include <pugixml.hpp>
    int main() { return pugi::xml_document{}.empty() + amd_order(0, {}, {}, {}, {}, {}); }
]] CAUDAL_HAS_ARCHIVES)

if(CAUDAL_HAS_ARCHIVES AND share_folder)
    target_sources(caudal PRIVATE "${CMAKE_CURRENT_LIST_DIR}/fmt.cpp")
    # The archives come before the layers' shared libraries, which are then dropped as not needed.
    target_link_libraries(caudal PRIVATE caudal_engine caudal_solvers ${archives})
    target_link_options(caudal PRIVATE ${runtime} LINKER:--gc-sections)
endif()
