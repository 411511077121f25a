# Installs the licence, and those of the work that the binaries contain. Their texts come from the copies that the build
# used, so they cannot go out of date.
set(LONGHAND_LICENSE_FOLDERS /usr/share/doc /usr/share/licenses CACHE STRING "Where each package has a folder with its licence")

function(install_license name)
    find_file(LONGHAND_LICENSE_OF_${name} NAMES copyright LICENSE LICENCE LICENSE.txt COPYING COPYING.RUNTIME
              PATHS ${LONGHAND_LICENSE_FOLDERS} PATH_SUFFIXES ${ARGN} NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
    if(NOT LONGHAND_LICENSE_OF_${name})
        message(NOTICE "The licence of ${name} was not found. To ship it, give -D LONGHAND_LICENSE_OF_${name}=FILE.")
        return()
    endif()
    file(REAL_PATH ${LONGHAND_LICENSE_OF_${name}} text)
    install(FILES ${text} DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME ${name}.txt)
endfunction()

install(FILES ${PROJECT_SOURCE_DIR}/LICENSE NOTICES.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install_license(unicode unicode-data unicode-ucd)
install_license(gcc libstdc++6 libgcc gcc-libs)
install_license(libedit libedit-dev libedit2 libedit)
if(LONGHAND_REGEX)
    install_license(pcre2 libpcre2-dev pcre2 pcre2-syntax)
endif()
if(longhand_has_tier)
    install_license(asmjit libasmjit-dev asmjit)
endif()
if(TARGET longhand_full)
    install_license(zstd libzstd-dev libzstd zstd)
    install(FILES ${longhand_python_library}/LICENSE.txt DESTINATION ${CMAKE_INSTALL_DOCDIR}/licenses RENAME python.txt)
endif()
