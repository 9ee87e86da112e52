# Each default table becomes a C string, named dsc_text_ and the file's name.
set(embedded "")
foreach(table chords intelli-maj intelli-min style pop hymn jazz descant-presets)
  set(file ${PROJECT_SOURCE_DIR}/patches/tables/${table}.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(MAKE_C_IDENTIFIER ${table} name)
  string(APPEND embedded "const char dsc_text_${name}[] = {${bytes}0};\n")
endforeach()
file(CONFIGURE OUTPUT tables.c CONTENT "${embedded}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(core_objects OBJECT ${sources} ${CMAKE_CURRENT_BINARY_DIR}/tables.c)
target_include_directories(core_objects PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(core_objects PUBLIC m)

# From an archive, each external takes only what it uses.
add_library(core STATIC)
target_link_libraries(core PUBLIC core_objects)

# The reference that the vector kernels are tested and timed against must stay scalar.
set_source_files_properties(dsp/kernels_scalar.c PROPERTIES
                            COMPILE_OPTIONS "-fno-tree-vectorize;-fno-tree-slp-vectorize")
