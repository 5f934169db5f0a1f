# The library needs only the system's C library: no C++ runtime has to be installed. Nor does
# it name a folder to search.
include(${CMAKE_CURRENT_LIST_DIR}/objdump.cmake)

objdump(needed -p "NEEDED|DLL Name:|R(UN)?PATH")
list(TRANSFORM needed REPLACE "^.* " "")
list(FILTER needed EXCLUDE REGEX "^(lib(c|m|dl|pthread)\\.|ld-|KERNEL32\\.|msvcrt\\.|api-ms-win-)")
if(needed)
  message(FATAL_ERROR "The library needs ${needed}")
endif()
