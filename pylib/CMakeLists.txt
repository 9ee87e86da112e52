find_package(Python REQUIRED COMPONENTS Interpreter)

add_library(descant_core MODULE)
target_link_libraries(descant_core PRIVATE core_objects)
set_target_properties(descant_core PROPERTIES PREFIX "" OUTPUT_NAME libdescant SUFFIX .so)

set(core ${PROJECT_SOURCE_DIR}/externals/core)
set(headers ${core}/types.h ${core}/descant.h ${core}/offline.h ${core}/module/presets.h
            ${core}/module/midimap.h ${core}/module/midiinput.h ${core}/music/piece.h
            ${core}/music/smf.h ${core}/music/midifile.h ${core}/music/symbol.h
            ${core}/music/chart.h ${core}/offline/leadsheet.h
            ${core}/offline/following.h ${core}/objects/piecereader.h)
set(binding ${CMAKE_CURRENT_BINARY_DIR}/_ffi.py)
add_custom_command(OUTPUT ${binding} DEPENDS ${headers} build_binding.py VERBATIM
  COMMAND Python::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/build_binding.py ${binding} ${headers})
add_custom_target(binding ALL DEPENDS ${binding})

install(TARGETS descant_core DESTINATION descant/core)
install(FILES ${binding} DESTINATION descant/core)
