# Defines the target thrustline::thrustline, for C++, C and Fortran.
include("${CMAKE_CURRENT_LIST_DIR}/thrustline-targets.cmake")
