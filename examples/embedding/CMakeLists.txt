# The same bridge from C++, C and Fortran, against an installed thrustline.
cmake_minimum_required(VERSION 3.24...4.1)
project(bridge LANGUAGES C CXX)

find_package(thrustline 0.1 REQUIRED)

add_executable(bridge_cpp bridge.cpp)
target_link_libraries(bridge_cpp PRIVATE thrustline::thrustline)

add_executable(bridge_c bridge.c)
target_link_libraries(bridge_c PRIVATE thrustline::thrustline)

include(CheckLanguage)
check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  add_executable(bridge_fortran bridge.f90 ${thrustline_FORTRAN_MODULE})
  target_link_libraries(bridge_fortran PRIVATE thrustline::thrustline)
endif()
