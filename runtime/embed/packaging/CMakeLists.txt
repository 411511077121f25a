# The libraries that hosts link, and their installation. BUILD_SHARED_LIBS chooses their kind.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

function(add_host_library target alias file_name)
    add_library(${target})
    add_library(longhand::${alias} ALIAS ${target})
    foreach(layer IN LISTS ARGN)
        target_sources(${target} PRIVATE $<TARGET_OBJECTS:longhand_${layer}>)
    endforeach()
    set_target_properties(
        ${target}
        PROPERTIES OUTPUT_NAME ${file_name} EXPORT_NAME ${alias} LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
                   SOVERSION ${PROJECT_VERSION_MAJOR} ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                   LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    target_compile_features(${target} INTERFACE cxx_std_20)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
                                                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    if(BUILD_SHARED_LIBS)
        # Each is then a whole runtime, and CMake refuses a host that links both.
        set_target_properties(${target} PROPERTIES INTERFACE_LONGHAND_RUNTIME ${alias} COMPATIBLE_INTERFACE_STRING LONGHAND_RUNTIME)
    endif()
endfunction()

set(core_layers grammar bignum unicode objects runtime)
set(dependencies -pthread)
if(LONGHAND_REGEX)
    list(APPEND dependencies -lpcre2-8)
endif()
add_host_library(longhand_library longhand longhand ${core_layers})
target_link_libraries(longhand_library PRIVATE ${dependencies})

set(full_dependencies -lzstd -ldl)
if(TARGET longhand_full AND BUILD_SHARED_LIBS)
    # The shared core library hides what the full one would need of it.
    add_host_library(longhand_full_library full longhand-full full ${core_layers})
    target_link_libraries(longhand_full_library PRIVATE ${full_dependencies} ${dependencies})
elseif(TARGET longhand_full)
    add_host_library(longhand_full_library full longhand-full full)
    target_link_libraries(longhand_full_library PUBLIC longhand_library PRIVATE ${full_dependencies})
    list(PREPEND full_dependencies -llonghand)
endif()

option(LONGHAND_INSTALL "Set up installation and packages" ${PROJECT_IS_TOP_LEVEL})
if(NOT LONGHAND_INSTALL)
    return()
endif()

add_custom_target(installed_libraries DEPENDS longhand_library)
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/longhand)
install(TARGETS longhand)
install(TARGETS longhand_library EXPORT longhand)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/runtime/include/longhand TYPE INCLUDE)
install(EXPORT longhand NAMESPACE longhand:: FILE longhand-config.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(longhand-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/longhand-config-version.cmake DESTINATION ${cmake_folder})

# The paths start from the file's own, so an installed tree can be moved.
file(RELATIVE_PATH to_includes ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
function(install_pkg_config name)
    list(JOIN ARGN " " link_flags)
    configure_file(longhand.pc.in ${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
install_pkg_config(longhand -llonghand ${dependencies})

include(notices.cmake)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_PACKAGE_CONTACT "The Longhand project")
set(CPACK_PACKAGE_DESCRIPTION "The longhand command, and the library and headers for embedding it in C++ programs.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6, libpcre2-dev")
if(TARGET longhand_full)
    add_dependencies(installed_libraries longhand_full_library)
    install(TARGETS longhand_full_library EXPORT longhand)
    install_pkg_config(longhand-full -llonghand-full ${full_dependencies} ${dependencies})
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libzstd-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libedit2)
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
