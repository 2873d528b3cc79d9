# SUNDIALS's KINSOL and CVODE, static where they are installed so: each shared library would add to
# the start-up of every run. Debian's own CMake package for SUNDIALS demands MPI and PETSc.
find_path(Sundials_INCLUDE_DIR kinsol/kinsol.h)
find_library(Sundials_kinsol NAMES libsundials_kinsol.a sundials_kinsol)
find_library(Sundials_cvode NAMES libsundials_cvode.a sundials_cvode)
find_library(Sundials_core NAMES libsundials_core.a sundials_core)  # From version 7.

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Sundials
    REQUIRED_VARS Sundials_kinsol Sundials_cvode Sundials_INCLUDE_DIR
    REASON_FAILURE_MESSAGE "Install SUNDIALS (libsundials-dev on Debian and Ubuntu).")

foreach(part IN ITEMS kinsol cvode)
    if(Sundials_FOUND AND NOT TARGET Sundials::${part})
        add_library(Sundials::${part} UNKNOWN IMPORTED)
        set_target_properties(Sundials::${part} PROPERTIES
            IMPORTED_LOCATION "${Sundials_${part}}"
            INTERFACE_INCLUDE_DIRECTORIES "${Sundials_INCLUDE_DIR}"
            INTERFACE_LINK_LIBRARIES "$<$<BOOL:${Sundials_core}>:${Sundials_core}>")
    endif()
endforeach()
