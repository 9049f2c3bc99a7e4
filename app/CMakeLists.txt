add_library(railsback_app OBJECT)
railsback_unit(railsback_app .)
target_link_libraries(railsback_app PUBLIC railsback_ui)
railsback_lightly_optimised(railsback_app)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_executable(railsback WIN32 MACOSX_BUNDLE)
target_link_libraries(railsback PRIVATE railsback_app)

if(WIN32)
    # A Windows program either always has a console or never. railsback.exe is for the window; railsback.com is the
    # same program with a console, and is the one that a shell finds for "railsback".
    add_executable(railsback_console)
    target_link_libraries(railsback_console PRIVATE railsback_app)
    set_target_properties(railsback_console PROPERTIES OUTPUT_NAME railsback SUFFIX .com ARCHIVE_OUTPUT_NAME railsback_console)
    enable_language(RC)
    configure_file(${PROJECT_SOURCE_DIR}/resources/windows/railsback.rc.in railsback.rc @ONLY)
    foreach(program railsback railsback_console)
        target_sources(${program} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/railsback.rc)
        # Both begin at wmain().
        set_target_properties(${program} PROPERTIES qt_no_entrypoint ON)
        target_link_options(${program} PRIVATE -municode)
    endforeach()
elseif(APPLE)
    set_target_properties(railsback PROPERTIES MACOSX_BUNDLE_SHORT_VERSION_STRING ${PROJECT_VERSION}
        MACOSX_BUNDLE_INFO_PLIST ${PROJECT_SOURCE_DIR}/resources/macos/Info.plist.in)
elseif(NOT CMAKE_CROSSCOMPILING)
    add_custom_command(TARGET railsback POST_BUILD COMMAND railsback --manual > ${PROJECT_BINARY_DIR}/railsback.1)
endif()
