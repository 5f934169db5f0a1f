# The target `lint` runs clang-format and clang-tidy. It needs nothing built.

find_program(CLANG NAMES clang++-14 clang++)
find_program(CLANG_FORMAT NAMES clang-format-14 clang-format)
find_program(CLANG_TIDY NAMES clang-tidy-14 clang-tidy)
if(NOT CLANG OR NOT CLANG_FORMAT OR NOT CLANG_TIDY)
  message(STATUS "There is no lint target: it needs clang, clang-format and clang-tidy")
  return()
endif()

file(GLOB_RECURSE formatted CONFIGURE_DEPENDS
  include/*.h src/*.[ch]pp tests/*.[ch]pp ../samples/c/*.c)
add_custom_target(lint VERBATIM COMMAND ${CLANG_FORMAT} --dry-run --Werror ${formatted})

function(add_linter name)
  cmake_parse_arguments(PARSE_ARGV 1 linter "" "" "")  # Unlike ARGN, keeps a quoted list whole.
  add_custom_target(${name} VERBATIM ${linter_UNPARSED_ARGUMENTS}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  add_dependencies(lint ${name})
endfunction()

# One kernel set is enough. Without carets, clang also leaves out its count of the warnings hidden
# in system headers.
set(flags -std=c++20 -fno-caret-diagnostics -DNDEBUG -DSL_BUILDING -DSL_ISA=scalar -DSL_ISA_SCALAR)
foreach(folder include src tests)
  list(APPEND flags -I${PROJECT_SOURCE_DIR}/${folder})
endforeach()
set(tidy ${CLANG_TIDY} --quiet --config-file=.clang-tidy)

foreach(folder src tests)
  add_linter(tidy_${folder} COMMAND ${CMAKE_COMMAND}
    "-DTIDY=${tidy}" "-DFLAGS=${flags}" -DFOLDER=${folder} -DJOINED=${CMAKE_BINARY_DIR}/${folder}.cpp
    -P ${CMAKE_CURRENT_LIST_DIR}/tidy-joined.cmake)
endforeach()

# The analyzer searches for paths that go wrong, and would not finish if it saw all sources at once.
# It skips the tests: a test has one path, which runs under sanitizers.
set(precompiled ${CMAKE_BINARY_DIR}/standard.pch)
add_linter(tidy_analyzer
  COMMAND ${CLANG} ${flags} -fpch-instantiate-templates ${standard_headers} -o ${precompiled}
  COMMAND ${tidy} --checks=-*,clang-analyzer-* ${sources} ${kernel_sources}
          -- ${flags} -include-pch ${precompiled})
