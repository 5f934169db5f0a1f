# Chooses the compilers that `./build.sh compilers` installs, if they are there. They build against
# glibc 2.17, so the library loads on every later one. Sets SUBLINEAR_SYSROOT to that glibc.
macro(use_old_glibc processor)
  get_filename_component(tools ${CMAKE_CURRENT_LIST_DIR}/../../../artifacts/tools/compilers ABSOLUTE)
  if(EXISTS ${tools}/bin/${processor}-conda-linux-gnu-g++)
    set(CMAKE_C_COMPILER ${tools}/bin/${processor}-conda-linux-gnu-gcc)
    set(CMAKE_CXX_COMPILER ${tools}/bin/${processor}-conda-linux-gnu-g++)
    set(CMAKE_EXE_LINKER_FLAGS_INIT "-static-libstdc++ -static-libgcc")
    set(SUBLINEAR_SYSROOT ${tools}/${processor}-conda-linux-gnu/sysroot)
    set(SUBLINEAR_GLIBC 2.17)
  endif()
endmacro()
