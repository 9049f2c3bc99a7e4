# railsback.png and windows/railsback.ico are renderings of railsback.svg, so that the program runs without
# Qt's SVG plug-ins.
if(WIN32)
    include(windows/package.cmake)
elseif(APPLE)
    install(TARGETS railsback BUNDLE DESTINATION .)
    set(CPACK_GENERATOR DragNDrop)
else()
    include(linux.cmake)
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
