include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/crewline)
install(TARGETS crewline_shared EXPORT crewline INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/crewline TYPE INCLUDE)
install(EXPORT crewline NAMESPACE crewline:: FILE crewlineConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(crewlineConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/crewlineConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY schemas examples DESTINATION ${CMAKE_INSTALL_DATADIR}/crewline
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs/ TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(CREWLINE_APP)
  install(TARGETS crewline_app)
  if(TARGET crewline_with_page)
    install(TARGETS crewline_with_page)
  endif()
  configure_file(app/crewline.1.in crewline.1 @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/crewline.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Crewline authors")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "Levels crews and shortens projects from Primavera, Microsoft Project, spreadsheet
and JSON files. Holds the command line, the C++ library and its headers.")
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
