# The portable .zip and the installer, from the cross-build of scripts/package. Both hold the same folder.
set(prefix ${RAILSBACK_WINDOWS_PREFIX})

install(TARGETS railsback railsback_console DESTINATION .)
# Windows looks for a program first in the folder of the one that starts it.
install(PROGRAMS ${prefix}/bin/ffmpeg.exe DESTINATION .)
install(FILES ${prefix}/plugins/platforms/qwindows.dll DESTINATION platforms)
install(FILES ${prefix}/plugins/sqldrivers/qsqlite.dll DESTINATION sqldrivers)

# Every library that the program needs, directly or not. Those that are not found are Windows' own.
set(folders ${prefix}/bin)
foreach(library libstdc++-6.dll libwinpthread-1.dll)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=${library}
        OUTPUT_VARIABLE path OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
    get_filename_component(folder ${path} DIRECTORY)
    list(APPEND folders ${folder})
endforeach()
install(CODE "set(folders ${folders})
    set(program $<TARGET_FILE:railsback>)
    set(objdump ${CMAKE_OBJDUMP})
    set(strip ${CMAKE_STRIP})")
install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/install-libraries.cmake)

foreach(weight Regular SemiBold Bold)
    install(FILES /usr/share/fonts/opentype/inter/Inter-${weight}.otf DESTINATION ${RAILSBACK_DATA_FOLDER})
endforeach()

install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION .)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION .)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION . RENAME LICENSE.txt)
install(DIRECTORY ${prefix}/licences DESTINATION .)

set(CPACK_GENERATOR ZIP NSIS)
set(CPACK_PACKAGE_FILE_NAME Railsback-${PROJECT_VERSION}-windows)
set(CPACK_PACKAGE_VENDOR "The Railsback contributors")
set(CPACK_PACKAGE_INSTALL_DIRECTORY Railsback)
set(CPACK_PACKAGE_INSTALL_REGISTRY_KEY Railsback)
set(CPACK_PACKAGE_EXECUTABLES railsback Railsback)
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_NSIS_DEFINES "Target amd64-unicode")
set(CPACK_NSIS_MANIFEST_DPI_AWARE ON)
set(CPACK_NSIS_INSTALL_ROOT $PROGRAMFILES64)
set(CPACK_NSIS_EXECUTABLES_DIRECTORY .)
set(CPACK_NSIS_ENABLE_UNINSTALL_BEFORE_INSTALL ON)
set(CPACK_NSIS_INSTALLED_ICON_NAME railsback.exe)
set(CPACK_NSIS_MUI_ICON ${CMAKE_CURRENT_LIST_DIR}/railsback.ico)
set(CPACK_NSIS_MUI_UNIICON ${CMAKE_CURRENT_LIST_DIR}/railsback.ico)
# The .piano file type. The last line of each makes Explorer notice the change.
set(CPACK_NSIS_EXTRA_INSTALL_COMMANDS [[
    WriteRegStr SHCTX "Software\Classes\.piano" "" "Railsback.Piano"
    WriteRegStr SHCTX "Software\Classes\Railsback.Piano" "" "Railsback piano"
    WriteRegStr SHCTX "Software\Classes\Railsback.Piano\DefaultIcon" "" "$INSTDIR\railsback.exe,0"
    WriteRegStr SHCTX "Software\Classes\Railsback.Piano\shell\open\command" "" '"$INSTDIR\railsback.exe" "%1"'
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
]])
set(CPACK_NSIS_EXTRA_UNINSTALL_COMMANDS [[
    DeleteRegKey SHCTX "Software\Classes\.piano"
    DeleteRegKey SHCTX "Software\Classes\Railsback.Piano"
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
]])
