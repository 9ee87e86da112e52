cmake_minimum_required(VERSION 3.18)
project(descant LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Without contraction, a loop's vector part and its remainder round alike, whatever the block size.
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers
                    -ffp-contract=off -fno-math-errno -fno-trapping-math)

# Tuned for no processor, GCC copies short blocks with an instruction that is slow to start.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_compile_options(-mtune=znver2)
endif()

# pip builds the core for Python, and needs no Pd. Everyone else builds the Pd library.
if(SKBUILD)
  add_subdirectory(externals/core)
  add_subdirectory(externals/probe)
  add_subdirectory(pylib)
else()
  set(CMAKE_C_VISIBILITY_PRESET hidden)
  # Lets the linker leave out of each external the functions that it never calls.
  add_compile_options(-ffunction-sections -fdata-sections)
  include(externals/linking.cmake)
  add_subdirectory(externals/core)
  add_subdirectory(externals/host)
  add_subdirectory(externals/pd)
  add_subdirectory(externals/max)
  add_subdirectory(externals/vst3)
  add_subdirectory(externals/web)
  if(EXISTS ${PROJECT_SOURCE_DIR}/tests)
    add_subdirectory(tests)
  endif()
  # Only pip builds the probe. It is here for clang-tidy.
  if(NOT CMAKE_CROSSCOMPILING)
    add_subdirectory(externals/probe EXCLUDE_FROM_ALL)
  endif()
endif()
