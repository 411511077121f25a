# Each script in allocation/full fails every allocation of some calls in turn.
target_link_libraries(checked_run PRIVATE longhand_jit)
if(TARGET longhand_full)
    foreach(name importing modules running)
        add_test(NAME allocation/full/${name}
                 COMMAND checked_run --full --fail-calls ${CMAKE_CURRENT_SOURCE_DIR}/allocation/full/${name}.py)
        set_tests_properties(allocation/full/${name} PROPERTIES FIXTURES_REQUIRED programs TIMEOUT 900)
    endforeach()
    set_tests_properties(allocation/full/importing PROPERTIES LABELS slow)
endif()

# For tools/soak, and no part of the suite.
if(TARGET longhand_full)
    add_executable(soak_host EXCLUDE_FROM_ALL tools/soak_host.cpp)
    target_link_libraries(soak_host PRIVATE longhand_full longhand_jit longhand_tier_option)
endif()
