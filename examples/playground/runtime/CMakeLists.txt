# The runtime and its bridge, as runtime.mjs and runtime.wasm. ../run builds this with Emscripten.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
# A program ends here just as it does under the command.
add_executable(playground_runtime ${sources} ${PROJECT_SOURCE_DIR}/runtime/cli/ending.cpp)
target_link_libraries(playground_runtime PRIVATE longhand_runtime)
target_compile_options(playground_runtime PRIVATE -Os)
set_target_properties(playground_runtime PROPERTIES OUTPUT_NAME runtime SUFFIX .mjs
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/host.js)
target_link_options(playground_runtime PRIVATE
    --no-entry -sEXPORTED_FUNCTIONS=_playground_run,_playground_record,_playground_serve
    --js-library=${CMAKE_CURRENT_SOURCE_DIR}/host.js -Wl,--wrap=nanosleep
    # The worker hands over the compiled module, so this code fetches nothing, and runs under Node.js as well.
    -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web -sINCOMING_MODULE_JS_API=instantiateWasm
    -sFILESYSTEM=0 -sDYNAMIC_EXECUTION=0
    # There is room for a grader and a submission, each with the most that sandbox.hpp allows.
    -sALLOW_MEMORY_GROWTH -sINITIAL_HEAP=4MB -sMAXIMUM_MEMORY=1GB -sSTACK_SIZE=2MB)

# The site passes on the licences of what is linked in.
function(offer_licence title)
    foreach(text IN LISTS ARGN)
        if(EXISTS ${text})
            configure_file(${text} "${PROJECT_BINARY_DIR}/licences/${title}" COPYONLY)
            return()
        endif()
    endforeach()
    message(NOTICE "The licence of ${title} was not found, so the site's notices.txt will lack it.")
endfunction()
offer_licence(Emscripten ${EMSCRIPTEN_ROOT_PATH}/LICENSE)
offer_licence(musl ${EMSCRIPTEN_ROOT_PATH}/system/lib/libc/musl/COPYRIGHT)
offer_licence(libc++ ${EMSCRIPTEN_ROOT_PATH}/system/lib/libcxx/LICENSE.TXT)
offer_licence(Unicode /usr/share/doc/unicode-data/copyright /usr/share/licenses/unicode-ucd/license.txt)
