# The numerical layers are plain C++: Qt is not on their include path.
set(plain)
foreach(layer music dsp analysis tuning synthesis)
    railsback_sources(sources ${layer})
    list(APPEND plain ${sources})
endforeach()
add_library(railsback_numerics STATIC ${plain})
target_link_libraries(railsback_numerics PUBLIC tl::expected Threads::Threads PRIVATE PkgConfig::FFTW3 PkgConfig::SOXR Eigen3::Eigen)

set(withQt)
foreach(layer audio project formats jobs)
    railsback_sources(sources ${layer})
    list(APPEND withQt ${sources})
endforeach()
add_library(railsback_core STATIC ${withQt})
target_link_libraries(railsback_core
    PUBLIC railsback_numerics Qt6::Core
    PRIVATE Qt6::Sql PkgConfig::SNDFILE PkgConfig::PORTAUDIO)
target_compile_definitions(railsback_core PUBLIC RAILSBACK_VERSION="${PROJECT_VERSION}")
railsback_qt_target(railsback_core <QtCore>)
