# The one library that hosts link, and its installation. BUILD_SHARED_LIBS chooses its kind.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(longhand_library)
add_library(longhand::longhand ALIAS longhand_library)
foreach(layer grammar bignum unicode objects runtime)
    target_sources(longhand_library PRIVATE $<TARGET_OBJECTS:longhand_${layer}>)
endforeach()
set_target_properties(
    longhand_library
    PROPERTIES OUTPUT_NAME longhand EXPORT_NAME longhand LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
               SOVERSION ${PROJECT_VERSION_MAJOR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
               LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_features(longhand_library INTERFACE cxx_std_20)
target_include_directories(longhand_library INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
                                                      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set(dependencies -pthread)
if(LONGHAND_REGEX)
    list(APPEND dependencies -lpcre2-8)
endif()
target_link_libraries(longhand_library PRIVATE ${dependencies})

option(LONGHAND_INSTALL "Set up installation and packages" ${PROJECT_IS_TOP_LEVEL})
if(NOT LONGHAND_INSTALL)
    return()
endif()

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/longhand)
install(TARGETS longhand)
install(TARGETS longhand_library EXPORT longhand)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/runtime/include/longhand TYPE INCLUDE)
install(EXPORT longhand NAMESPACE longhand:: FILE longhand-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(longhand-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/longhand-config-version.cmake DESTINATION ${cmake_folder})

# The paths start from the file's own, so an installed tree can be moved.
file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
list(JOIN dependencies " " link_flags)
configure_file(longhand.pc.in longhand.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/longhand.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "The Longhand project")
set(CPACK_PACKAGE_DESCRIPTION "The longhand command, and the library and headers for embedding it in C++ programs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6, libpcre2-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libedit2)
set(CPACK_STRIP_FILES ON)
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
