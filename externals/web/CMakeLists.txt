# `make web` builds the real thing. This one is for the compiler's warnings and clang-tidy.
add_library(web_host OBJECT host.c)
target_link_libraries(web_host PRIVATE core)
