# Builds against an old glibc and runs the tests on it. Without it, uses the system's compiler.
include(${CMAKE_CURRENT_LIST_DIR}/old-glibc.cmake)
use_old_glibc(x86_64)
if(SUBLINEAR_SYSROOT)
  set(libc ${SUBLINEAR_SYSROOT}/lib64)
  string(APPEND CMAKE_EXE_LINKER_FLAGS_INIT
    " -Wl,--dynamic-linker=${libc}/ld-linux-x86-64.so.2,--disable-new-dtags,-rpath=${libc}")
endif()
