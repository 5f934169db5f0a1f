# A script that runs the command TIDY, less the analyzer, on the sources in FOLDER, with FLAGS.
#
# Nearly all the time goes to the standard headers, so the sources are checked as one file, JOINED.
# They are copied into it, not included, because some checks look only at the main file. No two
# sources may therefore define the same name in one namespace, even in an unnamed one.

file(GLOB_RECURSE sources ${FOLDER}/*.cpp)
foreach(source IN LISTS sources)
  # After an #undef, a header that an earlier source included does not count as a duplicate.
  string(APPEND joined "#undef SL_NEXT_SOURCE\n")
  string(REGEX MATCHALL "\n" lines "${joined}")
  list(LENGTH lines offset)
  list(APPEND offsets ${offset})
  file(READ ${source} text)
  string(APPEND joined "${text}")
endforeach()
file(WRITE ${JOINED} "${joined}")

execute_process(COMMAND ${TIDY} --checks=-clang-analyzer-* ${JOINED} -- ${FLAGS}
  RESULT_VARIABLE failed OUTPUT_VARIABLE findings)

# Gives each finding the file and the line that it came from.
string(REGEX MATCHALL "/${FOLDER}\\.cpp:[0-9]+" places "${findings}")
foreach(place IN LISTS places)
  string(REGEX MATCH "[0-9]+$" line ${place})
  foreach(source offset IN ZIP_LISTS sources offsets)
    if(line GREATER_EQUAL offset)
      math(EXPR own_line "${line} - ${offset}")
      set(origin ${source}:${own_line})
    endif()
  endforeach()
  string(REPLACE "${JOINED}:${line}:" "${origin}:" findings "${findings}")
endforeach()
if(failed)
  message("${findings}")
  message(FATAL_ERROR "clang-tidy found faults in ${FOLDER}")
endif()
