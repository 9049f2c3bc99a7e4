add_executable(railsback)
railsback_sources(railsback .)
target_link_libraries(railsback PRIVATE railsback_ui)
set_target_properties(railsback PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
railsback_qt_target(railsback)

if(UNIX AND NOT CMAKE_CROSSCOMPILING)
    add_custom_command(TARGET railsback POST_BUILD COMMAND railsback --manual > ${PROJECT_BINARY_DIR}/railsback.1)
endif()
