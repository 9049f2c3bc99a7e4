find_package(Qt6 6.4 REQUIRED COMPONENTS Test)

# All tests share one executable. CTest runs each *_test.cpp as a test of its own, by its name.
railsback_sources(sources .)
set(benchmarks ${sources})
list(FILTER sources EXCLUDE REGEX "/tests/(\\./)?benchmarks/")
list(FILTER benchmarks INCLUDE REGEX "/tests/(\\./)?benchmarks/")

add_executable(railsback_tests ${sources})
target_link_libraries(railsback_tests PRIVATE railsback_ui Qt6::Test Qt6::Sql Qt6::PrintSupport PkgConfig::SNDFILE)
railsback_qt_target(railsback_tests <QtWidgets> <QTest>)
target_compile_definitions(railsback_tests PRIVATE
    RAILSBACK_PROGRAM="$<TARGET_FILE:railsback>" RAILSBACK_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_dependencies(railsback_tests railsback)

list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source IN LISTS sources)
    get_filename_component(name ${source} NAME_WE)
    add_test(NAME ${name} COMMAND railsback_tests ${name})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 900)
endforeach()

if(UNIX)
    add_executable(railsback_benchmarks ${benchmarks})
    target_link_libraries(railsback_benchmarks PRIVATE railsback_ui)
    railsback_qt_target(railsback_benchmarks <QtWidgets>)
    target_compile_definitions(railsback_benchmarks PRIVATE RAILSBACK_PROGRAM="$<TARGET_FILE:railsback>")
    add_dependencies(railsback_benchmarks railsback)
endif()
