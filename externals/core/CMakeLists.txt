# Each table becomes a C string, named dsc_text_ and the file's name.
set(embedded "#include <string.h>\n")
set(lookup "")
file(GLOB tables CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/patches/tables/*)
foreach(file ${tables})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  get_filename_component(table ${file} NAME)
  get_filename_component(name ${file} NAME_WE)
  string(MAKE_C_IDENTIFIER ${name} name)
  string(APPEND embedded "const char dsc_text_${name}[] = {${bytes}0};\n")
  string(APPEND lookup "!strcmp(name, \"${table}\") ? dsc_text_${name} : ")
endforeach()
string(APPEND embedded "const char *dsc_built_in_table(const char *name) { return ${lookup}0; }\n")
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
