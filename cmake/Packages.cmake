# Looks for every dependency before it complains, so that one message names all that is missing.

set(missing_packages "")

# As find_package, after the name of the Debian package that provides it.
macro(caudal_find debian_package name)
    list(APPEND debian_packages ${debian_package})
    find_package(${name} ${ARGN} QUIET)
    if(NOT ${name}_FOUND)
        list(APPEND missing_packages ${debian_package})
    endif()
endmacro()

function(caudal_require_found)
    if(missing_packages)
        list(REMOVE_DUPLICATES missing_packages)
        list(JOIN missing_packages " " names)
        message(FATAL_ERROR "Caudal needs libraries that are not installed. On Debian or Ubuntu:\n"
                            "  apt-get install ${names}\n"
                            "Other systems have them under similar names.")
    endif()
endfunction()
