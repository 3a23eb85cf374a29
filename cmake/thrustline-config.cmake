# Defines the target thrustline::thrustline, for C++, C and Fortran.
include("${CMAKE_CURRENT_LIST_DIR}/thrustline-targets.cmake")

# Compiled modules differ between compilers, so a Fortran program adds this to its own sources.
get_target_property(thrustline_FORTRAN_MODULE thrustline::thrustline INTERFACE_INCLUDE_DIRECTORIES)
string(APPEND thrustline_FORTRAN_MODULE /thrustline.f90)
