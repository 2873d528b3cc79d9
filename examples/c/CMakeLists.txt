cmake_minimum_required(VERSION 3.16)
project(lowest_pressure LANGUAGES C)

find_package(Caudal REQUIRED)
add_executable(lowest_pressure lowest_pressure.c)
target_link_libraries(lowest_pressure PRIVATE Caudal::epanet2)
