if(EMSCRIPTEN)
    return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(epanet2 SHARED ${sources})
add_library(Caudal::epanet2 ALIAS epanet2)
caudal_unity(epanet2)
target_compile_options(epanet2 PRIVATE -fno-semantic-interposition)
target_link_libraries(epanet2 PRIVATE caudal_io)
target_include_directories(epanet2 PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")

if(WIN32)
    # EPANET's own names: epanet2.dll, and epanet2.lib to link to it.
    target_compile_definitions(epanet2 PRIVATE "DLLEXPORT=__declspec(dllexport)")
    set_target_properties(epanet2 PROPERTIES PREFIX "" IMPORT_PREFIX "" IMPORT_SUFFIX .lib)
elseif(NOT APPLE)
    # Without a version in its name, like the library that it stands in for. Its calls to itself
    # must not reach another EPANET that the process has loaded.
    set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
    target_link_options(epanet2 PRIVATE "LINKER:--version-script=${exports}" LINKER:-Bsymbolic)
    if(NOT CAUDAL_SANITIZE)  # Clang leaves the sanitizers' functions to the program.
        target_link_options(epanet2 PRIVATE LINKER:--no-undefined)
    endif()
    set_target_properties(epanet2 PROPERTIES LINK_DEPENDS "${exports}")
endif()
