# SuiteSparse's AMD ordering. Before version 7, SuiteSparse installs no CMake package.
find_path(AMD_INCLUDE_DIR amd.h PATH_SUFFIXES suitesparse)
find_library(AMD_LIBRARY amd)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(AMD REQUIRED_VARS AMD_LIBRARY AMD_INCLUDE_DIR
    REASON_FAILURE_MESSAGE "Install SuiteSparse (libsuitesparse-dev on Debian and Ubuntu).")

if(AMD_FOUND AND NOT TARGET SuiteSparse::AMD)
    add_library(SuiteSparse::AMD UNKNOWN IMPORTED)
    set_target_properties(SuiteSparse::AMD PROPERTIES
        IMPORTED_LOCATION "${AMD_LIBRARY}"
        INTERFACE_INCLUDE_DIRECTORIES "${AMD_INCLUDE_DIR}")
endif()
