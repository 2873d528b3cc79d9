caudal_layer(caudal_io)
target_link_libraries(caudal_io PUBLIC caudal_engine PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(caudal_io PRIVATE CAUDAL_VERSION="${PROJECT_VERSION}")
