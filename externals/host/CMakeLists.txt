file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(host STATIC ${sources})
target_include_directories(host PUBLIC ${CMAKE_CURRENT_SOURCE_DIR}/..)
target_link_libraries(host PUBLIC core)
