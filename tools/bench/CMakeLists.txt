if(CAUDAL_TESTS)
    add_executable(bench_hydraulics hydraulics.cpp)
    target_link_libraries(bench_hydraulics PRIVATE caudal_io ${CMAKE_DL_LIBS})
endif()
