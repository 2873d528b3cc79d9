# The ordinary build compiles this only on request. It is listed there for the linter.
file(GLOB sources CONFIGURE_DEPENDS engine/*.cpp)
add_library(caudal_web OBJECT EXCLUDE_FROM_ALL ${sources})
target_link_libraries(caudal_web PUBLIC caudal_io nlohmann_json::nlohmann_json)
caudal_unity(caudal_web)
if(NOT EMSCRIPTEN)
    return()
endif()

set(glue "${CMAKE_CURRENT_SOURCE_DIR}/engine/glue.js")
add_executable(engine)
target_link_libraries(engine PRIVATE caudal_web)
target_link_options(engine PRIVATE --no-entry -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker
                    -sFORCE_FILESYSTEM -sEXPORTED_RUNTIME_METHODS=FS,answer -sDYNAMIC_EXECUTION=0
                    -sEXPORTED_FUNCTIONS=_caudal_answer,_malloc,_free "--js-library=${glue}")
set_target_properties(engine PROPERTIES LINK_DEPENDS "${glue}")

# The command line runs under Node, on the machine's own files, to be compared with the native one.
target_link_options(caudal PRIVATE -sNODERAWFS -sENVIRONMENT=node -sEXIT_RUNTIME)
