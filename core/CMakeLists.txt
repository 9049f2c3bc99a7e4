# The numerical layers are plain C++: Qt is not on their include path.
add_library(railsback_numerics STATIC)
railsback_unit(railsback_numerics dsp)
railsback_unit(railsback_numerics synthesis)
railsback_unit(railsback_numerics tuning scale)
railsback_unit(railsback_numerics recognise voices)
railsback_unit(railsback_numerics from_music)
railsback_unit(railsback_numerics live)
railsback_unit(railsback_numerics measure compare theory base)
target_link_libraries(railsback_numerics PUBLIC tl::expected Threads::Threads PRIVATE PkgConfig::FFTW3 PkgConfig::SOXR Eigen3::Eigen)

# Every sample passes through the decoders or the audio callback, so these too are fully optimised.
add_library(railsback_audio STATIC)
railsback_unit(railsback_audio audio disk)
target_link_libraries(railsback_audio
    PUBLIC railsback_numerics Qt6::Core
    PRIVATE PkgConfig::SNDFILE PkgConfig::FLAC PkgConfig::MPG123 PkgConfig::PORTAUDIO ${CMAKE_DL_LIBS})

add_library(railsback_core STATIC)
railsback_unit(railsback_core store visit words import export jobs)
target_link_libraries(railsback_core PUBLIC railsback_audio PRIVATE Qt6::Sql)
target_compile_definitions(railsback_core PUBLIC RAILSBACK_VERSION="${PROJECT_VERSION}")
set_target_properties(railsback_core PROPERTIES AUTOMOC ON)
railsback_lightly_optimised(railsback_core)
