caudal_layer(caudal_engine)
target_link_libraries(caudal_engine PUBLIC caudal_solvers fmt::fmt)
