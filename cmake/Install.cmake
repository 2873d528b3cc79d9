# What `cmake --install` and `cpack` deliver: the program, the library, its headers and a CMake
# package.

if(WIN32)
    # One who opens the zip sees the program at once.
    set(CMAKE_INSTALL_BINDIR .)
    set(CMAKE_INSTALL_DOCDIR docs)
endif()
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/Caudal")
install(TARGETS caudal epanet2 EXPORT Caudal INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY tools/toolkit/include/ TYPE INCLUDE)
install(EXPORT Caudal NAMESPACE Caudal:: FILE CaudalConfig.cmake DESTINATION "${package_folder}")
write_basic_package_version_file(CaudalConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/CaudalConfigVersion.cmake" DESTINATION "${package_folder}")
install(DIRECTORY docs/ examples TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_PACKAGE_CONTACT "The Caudal authors")
set(CPACK_STRIP_FILES ON)
if(WIN32)
    set(CPACK_GENERATOR ZIP)
    set(CPACK_SYSTEM_NAME windows-x64)
    install(DIRECTORY networks DESTINATION .)
    # The other libraries are inside the program and the DLL.
    install(DIRECTORY "${CAUDAL_LICENCES}/" DESTINATION licences)
else()
    # Headers and archives leave their code in the program, so their notices go with it.
    list(FILTER debian_packages INCLUDE REGEX "^(lib|nlohmann)")
    foreach(package IN LISTS debian_packages ITEMS libtomlplusplus-dev)
        install(FILES /usr/share/doc/${package}/copyright OPTIONAL
                DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences" RENAME ${package}.txt)
    endforeach()
    set(CPACK_GENERATOR DEB)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION science)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
endif()
include(CPack)
