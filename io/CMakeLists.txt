caudal_layer(caudal_io)
target_link_libraries(caudal_io PUBLIC caudal_engine PRIVATE nlohmann_json::nlohmann_json xxHash::header)
target_compile_definitions(caudal_io PRIVATE CAUDAL_VERSION="${PROJECT_VERSION}")

# toml++ is used as a header, which spares every run a shared library. It is slow to compile, and
# has little to do.
target_include_directories(caudal_io SYSTEM PRIVATE "${TOMLPLUSPLUS_INCLUDE_DIR}")
set_source_files_properties(study/value.cpp PROPERTIES COMPILE_OPTIONS -O0)
