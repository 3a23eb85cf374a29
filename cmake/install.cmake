# What the library exports, and its installation. An installation may be moved as a whole.
include(CMakePackageConfigHelpers)

if(THRUSTLINE_PYTHON)
  # Inside the package. A wheel cannot hold links, so the library's name has no version.
  set(libdir thrustline/lib)
  set(includedir thrustline/include)
else()
  include(GNUInstallDirs)
  set(libdir ${CMAKE_INSTALL_LIBDIR})
  set(includedir ${CMAKE_INSTALL_INCLUDEDIR})
  set_target_properties(thrustline PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()

# Hidden visibility alone would still export the standard library's templates.
if(APPLE)
  foreach(pattern "_thrustline_*" "__ZN10thrustline*" "__ZNK10thrustline*" "__ZT?N10thrustline*")
    target_link_options(thrustline PRIVATE "LINKER:-exported_symbol,${pattern}")
  endforeach()
else()
  configure_file(cmake/exports.map.in exports.map @ONLY)
  target_link_options(thrustline PRIVATE
    "LINKER:--version-script=${PROJECT_BINARY_DIR}/exports.map" "LINKER:-Bsymbolic-functions")
  set_target_properties(thrustline PROPERTIES LINK_DEPENDS ${PROJECT_BINARY_DIR}/exports.map)
endif()

install(TARGETS thrustline EXPORT thrustline
  LIBRARY DESTINATION ${libdir} INCLUDES DESTINATION ${includedir})
install(DIRECTORY cpp/include/ DESTINATION ${includedir})

install(EXPORT thrustline NAMESPACE thrustline:: FILE thrustline-targets.cmake
  DESTINATION ${libdir}/cmake/thrustline)
write_basic_package_version_file(thrustline-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/thrustline-config.cmake ${PROJECT_BINARY_DIR}/thrustline-config-version.cmake
  DESTINATION ${libdir}/cmake/thrustline)

cmake_path(ABSOLUTE_PATH libdir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE full_libdir)
cmake_path(ABSOLUTE_PATH includedir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX}
  OUTPUT_VARIABLE headers_from_libdir)
cmake_path(RELATIVE_PATH headers_from_libdir BASE_DIRECTORY ${full_libdir})
configure_file(cmake/thrustline.pc.in thrustline.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/thrustline.pc DESTINATION ${libdir}/pkgconfig)

if(NOT THRUSTLINE_PYTHON)  # a wheel has these already
  install(FILES LICENSE NOTICE DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()
