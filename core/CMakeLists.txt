# The numerical layers are plain C++: Qt is not on their include path.
add_library(railsback_numerics STATIC)
railsback_sources(railsback_numerics base music dsp measure scale recognise performance tuning live compare synthesis)
target_link_libraries(railsback_numerics PUBLIC tl::expected Threads::Threads PRIVATE PkgConfig::FFTW3 PkgConfig::SOXR Eigen3::Eigen)

add_library(railsback_core STATIC)
railsback_sources(railsback_core disk audio project visit formats jobs)
target_link_libraries(railsback_core
    PUBLIC railsback_numerics Qt6::Core
    PRIVATE Qt6::Sql PkgConfig::SNDFILE PkgConfig::MPG123 PkgConfig::PORTAUDIO ${CMAKE_DL_LIBS})
target_compile_definitions(railsback_core PUBLIC RAILSBACK_VERSION="${PROJECT_VERSION}")
railsback_qt_target(railsback_core)
