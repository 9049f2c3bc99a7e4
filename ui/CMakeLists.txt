railsback_sources(sources .)
add_library(railsback_ui STATIC ${sources} ${PROJECT_SOURCE_DIR}/resources/railsback.qrc)
set_target_properties(railsback_ui PROPERTIES AUTORCC ON)
target_link_libraries(railsback_ui
    PUBLIC railsback_core Qt6::Widgets
    PRIVATE Qt6::PrintSupport Qt6::Svg QCustomPlotQt6::QCustomPlotQt6)
railsback_qt_target(railsback_ui <QtWidgets>)
