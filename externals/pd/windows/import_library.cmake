# A Windows binary must say which DLL each of Pd's symbols is in. The import library is made from
# the names in Pd's headers, so that building needs no Windows copy of Pd.
function(link_to_pd_dll target dll)
  set(names "")
  foreach(header m_pd.h m_imp.h g_canvas.h)
    file(READ ${PD_INCLUDE_DIR}/${header} text)
    # A declaration's names end at its first parenthesis, bracket or semicolon, or at a comma.
    string(REGEX REPLACE "[[;]" "(" text "${text}")
    string(REGEX MATCHALL "\nEXTERN [^(]*[(]" declarations "${text}")
    string(REGEX MATCHALL "[A-Za-z0-9_]+ *[,(]" declared "${declarations}")
    list(TRANSFORM declared REPLACE "[ ,(]" "")
    list(APPEND names ${declared})
  endforeach()
  list(REMOVE_DUPLICATES names)
  list(JOIN names "\n" names)
  file(CONFIGURE OUTPUT ${dll}.def CONTENT "LIBRARY ${dll}.dll\nEXPORTS\n${names}\n")

  set(import_library ${CMAKE_CURRENT_BINARY_DIR}/lib${dll}.a)
  add_custom_command(OUTPUT ${import_library} DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${dll}.def
    COMMAND ${CMAKE_DLLTOOL} -m i386:x86-64 -d ${dll}.def -l ${import_library} VERBATIM)
  add_custom_target(${dll}_imports DEPENDS ${import_library})
  add_dependencies(${target} ${dll}_imports)
  target_link_libraries(${target} PUBLIC ${import_library})
endfunction()
