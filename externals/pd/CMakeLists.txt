file(GLOB pd_apps /Applications/Pd*.app/Contents/Resources/src)
find_path(PD_INCLUDE_DIR g_canvas.h PATHS ${pd_apps} PATH_SUFFIXES pd Pd/src
          DOC "The folder with Pd's m_pd.h and g_canvas.h")
if(NOT PD_INCLUDE_DIR)
  message(FATAL_ERROR "Pd's headers are missing: install puredata-dev, or pass "
                      "-DPD_INCLUDE_DIR=<the src folder of your Pd>")
endif()
set(PD_FLOATSIZES 32 CACHE STRING "The precisions of Pd to build for: 32, 64 or 32;64")

include(suffixes.cmake)
if(APPLE)
  set(user_folder $ENV{HOME}/Library/Pd)
elseif(WIN32)
  file(TO_CMAKE_PATH "$ENV{APPDATA}/Pd" user_folder)
  include(windows/import_library.cmake)
else()
  set(user_folder $ENV{HOME}/.local/lib/pd/extra)
endif()

set(library ${PROJECT_BINARY_DIR}/descant)
file(GLOB glue_sources CONFIGURE_DEPENDS glue/*.c)
file(GLOB object_sources CONFIGURE_DEPENDS *.c)

# The core does not depend on Pd's precision, so both share it.
foreach(size ${PD_FLOATSIZES})
  if(NOT size MATCHES "^(32|64)$")
    message(FATAL_ERROR "PD_FLOATSIZES takes 32 and 64, not ${size}")
  endif()
  string(REPLACE 32 "" tag ${size})

  add_library(glue${tag} STATIC ${glue_sources})
  target_compile_definitions(glue${tag} PUBLIC PD_FLOATSIZE=${size})
  target_include_directories(glue${tag} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(glue${tag} SYSTEM PUBLIC ${PD_INCLUDE_DIR})
  target_link_libraries(glue${tag} PUBLIC host)
  link_as_plugin(glue${tag})
  if(WIN32)
    link_to_pd_dll(glue${tag} pd${tag})
    target_sources(glue${tag} PRIVATE windows/own_files.c)
    target_compile_options(glue${tag} PUBLIC "SHELL:-include windows/own_files.h")
  endif()

  foreach(source ${object_sources})
    get_filename_component(object ${source} NAME_WE)
    string(REPLACE "~" "_tilde" target ${object}${tag})
    add_library(${target} MODULE ${source})
    target_link_libraries(${target} PRIVATE glue${tag})
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${object} PREFIX ""
                          SUFFIX ${suffix_${size}} LIBRARY_OUTPUT_DIRECTORY $<1:${library}>)
  endforeach()
endforeach()

# Everything in one archive, for programs that link libpd.
if(NOT CMAKE_CROSSCOMPILING)
  set(setups "")
  foreach(source ${object_sources})
    get_filename_component(object ${source} NAME_WE)
    string(REPLACE "~" "_tilde" object ${object})
    string(APPEND setups " SETUP(${object}_setup)")
  endforeach()
  file(CONFIGURE OUTPUT setups.h CONTENT "#define DSC_PD_SETUPS${setups}\n")
  add_library(descant-pd STATIC static/descant.c ../host/home.c ${glue_sources} ${object_sources})
  target_compile_definitions(descant-pd PRIVATE DSC_PD_STATIC)
  target_include_directories(descant-pd PRIVATE . .. ${CMAKE_CURRENT_BINARY_DIR})
  target_include_directories(descant-pd SYSTEM PRIVATE ${PD_INCLUDE_DIR})
  target_link_libraries(descant-pd PRIVATE core_objects)
  set_target_properties(descant-pd PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

add_custom_target(patches ALL
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${PROJECT_SOURCE_DIR}/patches ${library}
  COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/LICENSE ${library}/LICENSE.txt
  VERBATIM)

if(CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT)
  set(CMAKE_INSTALL_PREFIX ${user_folder} CACHE PATH "A folder that Pd searches" FORCE)
endif()
install(DIRECTORY ${library} DESTINATION . MESSAGE_NEVER)
install(CODE [[message("Installed. In Pd, open ${CMAKE_INSTALL_PREFIX}/descant/descant-live.pd")]])
