# How a plug-in is linked to the program that loads it.

# The host's functions are found when it is loaded, and what it never calls is left out.
function(link_as_plugin target)
  if(APPLE)
    target_link_options(${target} INTERFACE LINKER:-undefined,dynamic_lookup LINKER:-dead_strip)
  else()
    target_link_options(${target} INTERFACE LINKER:--gc-sections)
  endif()
endfunction()

# A Windows binary must say which DLL has each of those functions.
function(link_to_dll target dll names)
  list(JOIN names "\n" names)
  file(CONFIGURE OUTPUT ${dll}.def CONTENT "LIBRARY ${dll}.dll\nEXPORTS\n${names}\n")
  set(import_library ${CMAKE_CURRENT_BINARY_DIR}/lib${dll}.a)
  add_custom_command(OUTPUT ${import_library} DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/${dll}.def
    COMMAND ${CMAKE_DLLTOOL} -m i386:x86-64 -d ${dll}.def -l ${import_library} VERBATIM)
  add_custom_target(${dll}_imports DEPENDS ${import_library})
  add_dependencies(${target} ${dll}_imports)
  target_link_libraries(${target} PUBLIC ${import_library})
endfunction()
