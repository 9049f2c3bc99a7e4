if(RAILSBACK_FUZZ)
    add_executable(railsback_fuzz fuzz/main.cpp support/parsers.cpp)
    target_link_libraries(railsback_fuzz PRIVATE railsback_core)
    target_link_options(railsback_fuzz PRIVATE -fsanitize=fuzzer)
    return()
endif()

find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# Never built. It tells clang-tidy how that file is compiled.
add_library(railsback_fuzz OBJECT EXCLUDE_FROM_ALL fuzz/main.cpp)
set_target_properties(railsback_fuzz PROPERTIES UNITY_BUILD OFF)
target_link_libraries(railsback_fuzz PRIVATE railsback_core)

add_library(railsback_test_support OBJECT)
railsback_unit(railsback_test_support support)
target_link_libraries(railsback_test_support PUBLIC railsback_core Qt6::Test Qt6::Sql Qt6::Widgets PkgConfig::SNDFILE)
target_compile_definitions(railsback_test_support PUBLIC
    RAILSBACK_PROGRAM="${PROJECT_BINARY_DIR}/railsback" RAILSBACK_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
    RAILSBACK_TESTS_DIR="${CMAKE_CURRENT_BINARY_DIR}")
railsback_lightly_optimised(railsback_test_support)

# All tests and benchmarks share one executable. CTest runs each *_test.cpp as a test of its own, by its name.
add_executable(railsback_tests)
railsback_unit(railsback_tests core)
target_link_libraries(railsback_tests PRIVATE railsback_test_support)
railsback_lightly_optimised(railsback_tests)
if(LINUX)
    # The support library's loops make and mix the sounds. The tests themselves mostly compare results, so they
    # are compiled the quickest way.
    target_compile_options(railsback_test_support PRIVATE $<$<CONFIG:Release>:-ftree-vectorize>)
    target_compile_options(railsback_tests PRIVATE $<$<CONFIG:Release>:-Og>)
endif()
if(NOT CMAKE_UNITY_BUILD)
    # Every test includes it.
    target_precompile_headers(railsback_tests PRIVATE <QTest>)
endif()
# The tests of the commands and of the window need Linux's tools and its virtual sound server.
if(LINUX AND NOT RAILSBACK_CORE_ONLY)
    railsback_unit(railsback_tests ui benchmarks)
    railsback_unit(railsback_tests app)
    target_link_libraries(railsback_tests PRIVATE railsback_ui Qt6::PrintSupport)
    add_dependencies(railsback_tests railsback)
    add_subdirectory(mocks)
endif()

get_target_property(suites railsback_tests SOURCES)
list(FILTER suites INCLUDE REGEX "_test\\.cpp$")
set_target_properties(railsback_tests PROPERTIES AUTOMOC ON)

# Each suite with a window has a display of its own, and so its own keyboard focus. Those that use the virtual
# devices play in real time, so the others give way.
find_program(NICE nice)
foreach(source IN LISTS suites)
    get_filename_component(name ${source} NAME_WE)
    file(STRINGS ${source} devices REGEX "virtual_audio\\.h")
    set(prefix "")
    if(NICE AND NOT devices AND NOT CMAKE_CROSSCOMPILING)
        list(APPEND prefix ${NICE} -n 19)
    endif()
    if(name MATCHES "window")
        list(FIND suites ${source} number)
        math(EXPR number "200 + 10 * ${number}")
        list(APPEND prefix xvfb-run -n ${number} -a -s "-screen 0 1600x1000x24")
    endif()
    if(prefix)
        add_test(NAME ${name} COMMAND ${prefix} $<TARGET_FILE:railsback_tests> ${name})
    else()
        add_test(NAME ${name} COMMAND railsback_tests ${name})
    endif()
    # The longest start first, so that none is left to run alone at the end.
    if(devices)
        set_tests_properties(${name} PROPERTIES COST 1000)
    elseif(name MATCHES "^(charts|job_score|live_commands|live_score|music_figures|recognition|recorded_blows|untidy_pianos|visit_commands)_test$")
        set_tests_properties(${name} PROPERTIES COST 500)
    elseif(NOT source MATCHES "^core/")
        set_tests_properties(${name} PROPERTIES COST 100)
    endif()
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 1500
        ENVIRONMENT QTEST_FUNCTION_TIMEOUT=1500000)
endforeach()
