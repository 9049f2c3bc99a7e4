# Each file here becomes RAILSBACK_MOCKS/NAME.so, which a test gives to a program in LD_PRELOAD.
target_compile_definitions(railsback_tests PRIVATE RAILSBACK_MOCKS="${CMAKE_CURRENT_BINARY_DIR}")
if(NOT LINUX)
    return()
endif()

file(GLOB mocks CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS mocks)
    get_filename_component(name ${source} NAME_WE)
    add_library(${name} MODULE ${source})
    set_target_properties(${name} PROPERTIES PREFIX "" UNITY_BUILD OFF)
    target_link_libraries(${name} PRIVATE ${CMAKE_DL_LIBS})
    add_dependencies(railsback_tests ${name})
endforeach()
