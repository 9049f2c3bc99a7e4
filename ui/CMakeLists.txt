add_library(railsback_ui STATIC ${PROJECT_SOURCE_DIR}/resources/railsback.qrc)
railsback_sources(railsback_ui .)
set_target_properties(railsback_ui PROPERTIES AUTORCC ON)
target_link_libraries(railsback_ui
    PUBLIC railsback_core Qt6::Widgets
    PRIVATE Qt6::PrintSupport Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
if(TARGET Qt6::DBus)
    target_link_libraries(railsback_ui PUBLIC Qt6::DBus)
endif()
target_precompile_headers(railsback_ui PRIVATE <QtWidgets>)
railsback_qt_target(railsback_ui)
