cmake_minimum_required(VERSION 3.25)
project(Railsback VERSION 0.1.0 DESCRIPTION "A workstation for tuning pianos" LANGUAGES CXX)

option(RAILSBACK_WARNINGS_AS_ERRORS "Treat the compiler's warnings as errors" OFF)
option(RAILSBACK_CORE_ONLY "Build only the core and its tests" OFF)
option(RAILSBACK_FUZZ "Build the fuzzer instead of the tests; it needs clang" OFF)
option(BUILD_TESTING "Build the tests and benchmarks" ON)
option(CMAKE_UNITY_BUILD "Compile the files of a few folders as one unit" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${RAILSBACK_WARNINGS_AS_ERRORS})
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
if(NOT MSVC)
    # Without the last two, loops with a square root or a comparison are not vectorised.
    add_compile_options(-Wall -Wextra -Wpedantic $<$<CXX_COMPILER_ID:GNU>:-Wshadow=local>
        -Wno-missing-field-initializers -fno-math-errno -fno-trapping-math)
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets PrintSupport Sql)
find_package(Qt6 QUIET OPTIONAL_COMPONENTS DBus Svg)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(tl-expected REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW3 REQUIRED IMPORTED_TARGET fftw3f)
pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(FLAC REQUIRED IMPORTED_TARGET flac)
pkg_check_modules(MPG123 REQUIRED IMPORTED_TARGET libmpg123)
pkg_check_modules(PORTAUDIO REQUIRED IMPORTED_TARGET portaudio-2.0)
pkg_check_modules(SOXR REQUIRED IMPORTED_TARGET soxr)

include_directories(${PROJECT_SOURCE_DIR})

# Where translations and fonts lie, seen from the program.
if(WIN32)
    set(RAILSBACK_DATA_FOLDER data)
elseif(APPLE)
    set(RAILSBACK_DATA_FOLDER ../Resources)
else()
    set(RAILSBACK_DATA_FOLDER ../share/railsback)
endif()

# Adds every source file in these folders to the target. Headers cost far more to compile than our own code does, so
# the files are compiled as one unit, named after the first folder. A file named *_windows.cpp or *_posix.cpp is only
# for those systems.
function(railsback_unit target first_folder)
    set(patterns "")
    foreach(folder ${first_folder} ${ARGN})
        list(APPEND patterns ${folder}/*.cpp ${folder}/*.h)
    endforeach()
    file(GLOB found CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${patterns})
    if(WIN32)
        list(FILTER found EXCLUDE REGEX "_posix\\.cpp$")
    else()
        list(FILTER found EXCLUDE REGEX "_windows\\.cpp$")
    endif()
    target_sources(${target} PRIVATE ${found})
    # Windows' headers make macros of words such as "near" and "small", which must reach no other file.
    list(FILTER found EXCLUDE REGEX "_windows\\.cpp$")
    get_filename_component(name ${first_folder} ABSOLUTE)
    get_filename_component(name ${name} NAME)
    set_source_files_properties(${found} PROPERTIES UNITY_GROUP ${name})
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# Glue gains nothing from the highest optimisation, which is slow to compile.
function(railsback_lightly_optimised target)
    if(NOT MSVC)
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
endfunction()

add_custom_target(check_layers ALL
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${PROJECT_SOURCE_DIR}/scripts/check-layers.cmake
    COMMENT "Checking that includes point one way")

add_subdirectory(core)
if(NOT RAILSBACK_CORE_ONLY)
    add_subdirectory(ui)
    add_subdirectory(app)
    add_subdirectory(resources)
endif()
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
