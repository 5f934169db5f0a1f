# Cross-builds against an old glibc, or else with Debian's g++-aarch64-linux-gnu, and runs tests on
# that glibc under qemu-user. An Arm host uses its own compiler.
if(NOT CMAKE_HOST_SYSTEM_PROCESSOR STREQUAL "aarch64")
  set(CMAKE_SYSTEM_NAME Linux)
  set(CMAKE_SYSTEM_PROCESSOR aarch64)
  set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
  set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
  set(SUBLINEAR_SYSROOT /usr/aarch64-linux-gnu)
  include(${CMAKE_CURRENT_LIST_DIR}/old-glibc.cmake)
  use_old_glibc(aarch64)
  set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${SUBLINEAR_SYSROOT})
endif()
