cmake_minimum_required(VERSION 3.22)
project(coarse_model CXX)

find_package(parakin REQUIRED)
add_executable(coarse_model coarse_model.cpp)
target_link_libraries(coarse_model PRIVATE parakin::parakin)
