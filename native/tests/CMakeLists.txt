# Every .cpp file under this folder is part of the test program, which sees only the C ABI.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(sublinear_tests ${test_sources})
target_include_directories(sublinear_tests PRIVATE .)
target_link_libraries(sublinear_tests PRIVATE sublinear_native)
# Compiling the tests takes far longer than running them, so they are one unoptimized unit.
set_target_properties(sublinear_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
if(NOT MSVC)
  target_compile_options(sublinear_tests PRIVATE -O0)
endif()
if(MINGW)
  target_link_options(sublinear_tests PRIVATE -static)
endif()

foreach(set IN LISTS kernel_sets)
  add_test(NAME kernels-${set} COMMAND sublinear_tests ${set})
  set_tests_properties(kernels-${set} PROPERTIES
    ENVIRONMENT SUBLINEAR_KERNELS=${set} SKIP_RETURN_CODE 77)
endforeach()

add_test(NAME kernels-unknown COMMAND sublinear_tests)
set_tests_properties(kernels-unknown PROPERTIES
  ENVIRONMENT SUBLINEAR_KERNELS=mmx PASS_REGULAR_EXPRESSION "SUBLINEAR_KERNELS is 'mmx'")

# The rest concerns the library as it ships, which a sanitized one does not.
if(SUBLINEAR_SANITIZE)
  return()
endif()

# The library for musl is linked from the same objects as that for glibc.
if(SUBLINEAR_X64 AND CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT SUBLINEAR_GLIBC STREQUAL "none")
  find_program(QEMU_X64 qemu-x86_64)
  set(on_cpu ${QEMU_X64} -cpu)
  set(program $<TARGET_FILE:sublinear_tests>)
  add_test(NAME cpu-without-avx COMMAND ${on_cpu} qemu64 ${program} scalar)
  add_test(NAME cpu-without-avx2 COMMAND ${on_cpu} SandyBridge ${program} scalar every_width)
  add_test(NAME cpu-without-avx512 COMMAND ${on_cpu} Haswell ${program} avx2 find_is_exact)
  set(emulated cpu-without-avx cpu-without-avx2 cpu-without-avx512)
  set_tests_properties(${emulated} PROPERTIES ENVIRONMENT SUBLINEAR_KERNELS=)

  add_test(NAME cpu-lacks-forced-set COMMAND ${on_cpu} qemu64 ${program})
  set_tests_properties(cpu-lacks-forced-set PROPERTIES
    ENVIRONMENT SUBLINEAR_KERNELS=avx2 PASS_REGULAR_EXPRESSION "the widest here is scalar")
  if(NOT QEMU_X64)
    set_tests_properties(${emulated} cpu-lacks-forced-set PROPERTIES DISABLED ON)
  endif()
endif()

# These scripts read the output of GNU objdump, for ELF and PE files.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT APPLE)
  set(checks exports dependencies)
  if(SUBLINEAR_X64)
    list(APPEND checks avx-confined)
  endif()
  if(SUBLINEAR_GLIBC)
    list(APPEND checks glibc)
  endif()
  foreach(check IN LISTS checks)
    add_test(NAME binary-${check} COMMAND ${CMAKE_COMMAND}
      -DOBJDUMP=${CMAKE_OBJDUMP} -DLIBRARY=$<TARGET_FILE:sublinear_native> -DGLIBC=${SUBLINEAR_GLIBC}
      -P ${CMAKE_CURRENT_SOURCE_DIR}/binary/${check}.cmake)
  endforeach()
endif()
