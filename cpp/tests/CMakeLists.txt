# The tests use the public interfaces alone, and need no Python.
add_executable(thrustline_tests
  main.cpp c_derivatives.cpp c_interface.cpp cpp_interface.cpp derivative.cpp reference.cpp threads.cpp)
target_compile_definitions(thrustline_tests PRIVATE
  THRUSTLINE_DATA="${PROJECT_SOURCE_DIR}/tests/data")
set(programs thrustline_tests)

# It stands in for the C library's allocator, as the sanitisers also do.
check_cxx_symbol_exists(__GLIBC__ cstdlib THRUSTLINE_GLIBC)
if(THRUSTLINE_GLIBC AND NOT THRUSTLINE_SANITISE)
  add_executable(thrustline_allocation_tests main.cpp allocation.cpp)
  list(APPEND programs thrustline_allocation_tests)
endif()

set_target_properties(${programs} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
foreach(program ${programs})
  target_link_libraries(${program} PRIVATE thrustline Threads::Threads)
  target_compile_options(${program} PRIVATE -O0)
  foreach(rank RANGE ${level})
    list(GET levels ${rank} isa)
    add_test(NAME ${program}.${isa} COMMAND ${program})
    set_tests_properties(${program}.${isa} PROPERTIES
      ENVIRONMENT THRUSTLINE_SIMD=${isa} SKIP_RETURN_CODE 77)
  endforeach()
endforeach()
