# Only Debian's QCustomPlot comes with a CMake package. Elsewhere it is a plain library, under one of many names.
find_package(QCustomPlotQt6 QUIET)
if(NOT TARGET QCustomPlotQt6::QCustomPlotQt6)
    find_path(QCUSTOMPLOT_INCLUDE_DIR qcustomplot.h REQUIRED)
    find_library(QCUSTOMPLOT_LIBRARY NAMES QCustomPlotQt6 qcustomplot-qt6 qcustomplot QCustomPlot REQUIRED
        DOC "QCustomPlot, built with Qt 6")
    add_library(QCustomPlotQt6::QCustomPlotQt6 UNKNOWN IMPORTED GLOBAL)
    set_target_properties(QCustomPlotQt6::QCustomPlotQt6 PROPERTIES
        IMPORTED_LOCATION ${QCUSTOMPLOT_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${QCUSTOMPLOT_INCLUDE_DIR})
endif()

add_library(railsback_ui STATIC)
railsback_unit(railsback_ui widgets style models services plots report views dialogs)
railsback_unit(railsback_ui window record tune curve compare learn)
set_target_properties(railsback_ui PROPERTIES AUTOMOC ON)

# The Help menu shows docs/, which is compiled into the program. In a cross-build, this machine's rcc may know a
# compression that the other Qt lacks.
file(GLOB manual CONFIGURE_DEPENDS ../docs/*.md ../docs/*.png)
qt_add_resources(railsback_ui manual PREFIX / BASE ${PROJECT_SOURCE_DIR} FILES ${manual} OPTIONS --no-zstd)
qt_add_resources(railsback_ui style PREFIX / BASE ../resources OPTIONS --no-zstd
    FILES ../resources/railsback.png ../resources/style.qss ../resources/tick.png)

target_link_libraries(railsback_ui
    PUBLIC railsback_core Qt6::Widgets
    PRIVATE Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
target_link_libraries(railsback_ui PUBLIC $<TARGET_NAME_IF_EXISTS:Qt6::DBus> PRIVATE $<TARGET_NAME_IF_EXISTS:Qt6::Svg>)
target_compile_definitions(railsback_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY RAILSBACK_DATA_FOLDER="${RAILSBACK_DATA_FOLDER}")
if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(railsback_ui PRIVATE <QtWidgets>)
endif()

railsback_lightly_optimised(railsback_ui)
