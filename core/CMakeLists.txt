# The numerical layers are plain C++: Qt is not on their include path.
add_library(railsback_numerics STATIC)
railsback_sources(railsback_numerics base music dsp measure scale recognise performance tuning live compare synthesis)
target_link_libraries(railsback_numerics PUBLIC tl::expected Threads::Threads PRIVATE PkgConfig::FFTW3 PkgConfig::SOXR Eigen3::Eigen)

# Every sample passes through the decoders or the audio callback, so these too are fully optimised.
add_library(railsback_audio STATIC)
railsback_sources(railsback_audio disk audio)
set_target_properties(railsback_audio PROPERTIES AUTOMOC ON)
target_link_libraries(railsback_audio
    PUBLIC railsback_numerics Qt6::Core
    PRIVATE PkgConfig::SNDFILE PkgConfig::MPG123 PkgConfig::PORTAUDIO ${CMAKE_DL_LIBS})

add_library(railsback_core STATIC)
railsback_sources(railsback_core project visit formats jobs)
target_link_libraries(railsback_core PUBLIC railsback_audio PRIVATE Qt6::Sql)
target_compile_definitions(railsback_core PUBLIC RAILSBACK_VERSION="${PROJECT_VERSION}")
railsback_qt_target(railsback_core)
