# What descant.pd loads into Pd. It is built without Pd, once for each of Pd's precisions.
include(${PROJECT_SOURCE_DIR}/externals/pd/suffixes.cmake)
find_package(Threads REQUIRED)

set(probe_targets "")
foreach(size 32 64)
  add_library(probe${size} MODULE confine.c describe.c log.c midi.c pd_api.c probe.c signals.c
              watch.c)
  target_compile_definitions(probe${size} PRIVATE PD_FLOATSIZE=${size})
  target_link_libraries(probe${size} PRIVATE ${CMAKE_DL_LIBS}
                        $<$<NOT:$<PLATFORM_ID:Windows>>:m Threads::Threads>)
  set_target_properties(probe${size} PROPERTIES OUTPUT_NAME descant_probe PREFIX ""
                        SUFFIX ${suffix_${size}} C_VISIBILITY_PRESET hidden)
  list(APPEND probe_targets probe${size})
endforeach()
set_target_properties(probe64 PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

include(CheckSymbolExists)
check_symbol_exists(__GLIBC__ features.h HAS_GLIBC)
if(HAS_GLIBC)
  add_library(probe_guard MODULE guard.c)
  target_link_libraries(probe_guard PRIVATE ${CMAKE_DL_LIBS})
  set_target_properties(probe_guard PROPERTIES OUTPUT_NAME descant_guard PREFIX "")
  list(APPEND probe_targets probe_guard)
endif()

if(SKBUILD)
  install(TARGETS ${probe_targets} DESTINATION descant/pd)
endif()
