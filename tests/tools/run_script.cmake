# cmake -D LONGHAND=... -D CORE=... -D LIBRARIES=core,full -D CHECKED_RUN=... -D SANITIZED=... -D SCRIPT=...
#       -D HAS_TIER=... -D SYSTEM=... -D EXPECTED=... -D ACTUAL=... -P run_script.cmake
# The script must exit with status 0, having printed exactly the expected file. It runs in an empty folder of its own.

# Another system's C library rounds a last digit otherwise, and may have other line ends or numbers for its errors.
set(tolerance "")
if(SYSTEM STREQUAL Windows)
    set(tolerance -I "exactly " --strip-trailing-cr)
elseif(SYSTEM STREQUAL Emscripten)
    set(tolerance -I "exactly " -I "Errno [0-9]")
elseif(DEFINED ENV{LONGHAND_UNDER_QEMU})
    set(tolerance -I "'./absent'")  # There posix_spawn() cannot say that a program is missing.
endif()

function(run_with)
    set(folder ${ACTUAL}.folder)
    file(REMOVE_RECURSE ${folder})
    file(MAKE_DIRECTORY ${folder})
    execute_process(COMMAND ${ARGN} ${SCRIPT} WORKING_DIRECTORY ${folder} INPUT_FILE /dev/null OUTPUT_FILE ${ACTUAL}
                    RESULT_VARIABLE status)
    execute_process(COMMAND diff -u ${tolerance} ${EXPECTED} ${ACTUAL} RESULT_VARIABLE different)
    if(NOT status STREQUAL "0")
        message(FATAL_ERROR "${ARGN} ${SCRIPT} ended with: ${status}")
    elseif(NOT different STREQUAL "0")
        message(FATAL_ERROR "${ARGN} ${SCRIPT} did not print ${EXPECTED}")
    endif()
endfunction()

# Neither specialised instructions nor the moments of collection may change a meaning. checked_run also looks for leaks.
# The first library gets all these runs, and a second gets a plain one.
set(command ${CORE})
if(LIBRARIES STREQUAL full)
    set(command ${LONGHAND})
    set(option --full)
endif()
# The command with the full library has the compiled tier. On trial, it compiles everything at once and verifies each pass.
if(HAS_TIER AND LIBRARIES MATCHES full)
    run_with(${CMAKE_COMMAND} -E env LONGHAND_JIT_TRIAL=exits ${LONGHAND})
    if(NOT SANITIZED)
        run_with(${CMAKE_COMMAND} -E env LONGHAND_JIT_TRIAL=on ${LONGHAND})
    endif()
endif()
if(SANITIZED)
    run_with(${CHECKED_RUN} ${option})
    return()
endif()
run_with(${command})
run_with(${command} --no-specialise)
run_with(${CHECKED_RUN} ${option} --collect-often)
if(LIBRARIES STREQUAL "core,full")
    run_with(${LONGHAND})
endif()
