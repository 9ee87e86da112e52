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
  link_to_dll(${target} ${dll} "${names}")
endfunction()
