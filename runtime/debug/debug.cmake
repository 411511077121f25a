# The variable debug_sources: the debugger and the profiler, or their stand-in.
option(LONGHAND_DEBUGGER "Build the debug adapter and the profiler" ON)
set(debug_sources debug/absent.cpp)
if(LONGHAND_DEBUGGER)
    set(debug_sources debug/adapter.cpp debug/profiler.cpp)
endif()

set(adapter_sources "")
foreach(name wire sources variables breakpoints session)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS debug/adapter/${name}.py)
    file(READ debug/adapter/${name}.py text)
    string(APPEND adapter_sources "    {\"${name}\", R\"python(${text})python\"},\n")
endforeach()
configure_file(debug/adapter_sources.hpp.in debug/adapter_sources.hpp @ONLY)
