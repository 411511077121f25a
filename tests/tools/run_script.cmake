# cmake -D LONGHAND=... -D SCRIPT=... -D EXPECTED=... -D ACTUAL=... -P run_script.cmake
# The script must exit with status 0, having printed exactly the expected file. It runs in an empty folder of its own.
set(folder ${ACTUAL}.folder)
file(REMOVE_RECURSE ${folder})
file(MAKE_DIRECTORY ${folder})
execute_process(COMMAND ${LONGHAND} ${SCRIPT} WORKING_DIRECTORY ${folder} INPUT_FILE /dev/null OUTPUT_FILE ${ACTUAL}
                RESULT_VARIABLE status)
execute_process(COMMAND diff -u ${EXPECTED} ${ACTUAL} RESULT_VARIABLE different)
if(NOT status STREQUAL "0")
    message(FATAL_ERROR "${SCRIPT} ended with: ${status}")
elseif(NOT different STREQUAL "0")
    message(FATAL_ERROR "${SCRIPT} did not print ${EXPECTED}")
endif()
