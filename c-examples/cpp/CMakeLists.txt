# A project that uses an installed cyclepack:
#     cmake -S c-examples/cpp -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build

cmake_minimum_required(VERSION 3.16)
project(cyclepack_examples C CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(cyclepack 1.0 REQUIRED)

add_executable(basic ../basic.c)
target_link_libraries(basic PRIVATE cyclepack::cyclepack)

add_executable(basic_static ../basic.c)
target_link_libraries(basic_static PRIVATE cyclepack::static)

add_executable(lambda_stage lambda_stage.cpp)
target_link_libraries(lambda_stage PRIVATE cyclepack::cyclepack)

find_package(Boost CONFIG QUIET)
if(Boost_FOUND)
  add_executable(boost_graph boost_graph.cpp)
  target_link_libraries(boost_graph PRIVATE cyclepack::cyclepack Boost::headers)
endif()
