# Max runs on Windows and macOS. On Linux the same externals are built for the tests' stand-in.
add_library(max_glue STATIC atoms.c audio.c files.c messages.c object.c)
target_link_libraries(max_glue PUBLIC host)
if(WIN32)
  file(READ api.h api)
  foreach(library API Audio)
    string(TOUPPER ${library} mark)
    string(REGEX MATCHALL "\nMAX_${mark} [^(]*" names "${api}")
    list(TRANSFORM names REPLACE ".*[ *]" "")
    link_to_dll(max_glue Max${library} "${names}")
  endforeach()
endif()
link_as_plugin(max_glue)

# In a class's name, the core leaves out the prefix descant_ and the tilde.
set(objects harmonizer~ pitchdetect~ psolashift~ pvshift~ harmshift~ dlshift~ voices~ pitchcorrect~
    chorddetect~ keydetect voicelead inoctave chordtable quaddelay~ vibrato~ voicemixer~
    descant_reverb~ descant_limiter~ descant_echo~ descant_lfo~ descant_pan~ descant_spell
    descant_melody~ descant_score~ scorefollow~)
add_custom_target(max)
foreach(object ${objects})
  string(REGEX REPLACE "descant_|~" "" stem ${object})
  add_library(max_${stem} MODULE main.c)
  target_compile_definitions(max_${stem} PRIVATE DSC_CLASS=dsc_${stem}_class)
  target_link_libraries(max_${stem} PRIVATE max_glue)
  set_target_properties(max_${stem} PROPERTIES OUTPUT_NAME ${object} PREFIX "" SUFFIX .external)
  set_target_properties(max_${stem} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  add_dependencies(max max_${stem})
endforeach()
# clang-tidy needs to read main.c only once.
set_target_properties(max_harmonizer PROPERTIES EXPORT_COMPILE_COMMANDS ON)
