# Links against Debian's musl-dev, and runs the tests on musl.
#
# Debian has no C++ runtime for musl, so the code is compiled as for linux-x64. That is sound because
# the library and its runtime call only a few C functions, which have one ABI in musl and the old
# glibc. The linker proves that musl has each of them.
include(${CMAKE_CURRENT_LIST_DIR}/old-glibc.cmake)
use_old_glibc(x86_64)
set(musl /usr/lib/x86_64-linux-musl)
if(NOT SUBLINEAR_SYSROOT OR NOT EXISTS ${musl}/libc.so)
  message(FATAL_ERROR "This preset needs musl-dev, and the compilers of `./build.sh compilers`")
endif()

set(SUBLINEAR_GLIBC none)
set(CMAKE_SHARED_LINKER_FLAGS_INIT -B${musl})
string(APPEND CMAKE_EXE_LINKER_FLAGS_INIT " -B${musl} -Wl,--dynamic-linker=/lib/ld-musl-x86_64.so.1")
