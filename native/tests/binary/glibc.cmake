# The library needs no symbol of a glibc newer than GLIBC, or of any glibc if that is "none".
include(${CMAKE_CURRENT_LIST_DIR}/objdump.cmake)

objdump(imports -T "\\*UND\\*")
string(REGEX MATCHALL "GLIBC_[A-Z0-9.]+" versions "${imports}")
if(NOT versions AND NOT GLIBC STREQUAL "none")
  message(FATAL_ERROR "No symbol has a version of glibc")
endif()
foreach(version IN LISTS versions)
  string(REPLACE GLIBC_ "" number ${version})
  if(GLIBC STREQUAL "none" OR NOT number MATCHES "^[0-9]" OR number VERSION_GREATER GLIBC)
    message(FATAL_ERROR "The library needs ${version}, and the most allowed is ${GLIBC}")
  endif()
endforeach()
